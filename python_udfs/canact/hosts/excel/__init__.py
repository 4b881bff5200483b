"""The Excel add-in, and the xlwings server that it calls."""
