"""The workbooks, each built by code in English and in French."""
