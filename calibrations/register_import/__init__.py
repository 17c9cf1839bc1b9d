"""Customers and instruments from a spreadsheet: its columns, its rows, and what they would add."""
