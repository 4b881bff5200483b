"""Work on saved workbooks: recalculating, repairing and freezing them."""
