"""The places where the catalogue runs: Excel, LibreOffice and the headless engine."""
