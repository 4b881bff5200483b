"""The LibreOffice Calc extension, and the worker that it calls."""
