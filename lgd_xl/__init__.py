"""Spreadsheet functions for mortgage credit risk."""
