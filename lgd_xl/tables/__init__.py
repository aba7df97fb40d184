"""People's cells and files, turned into typed columns."""
