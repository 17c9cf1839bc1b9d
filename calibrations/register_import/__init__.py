"""This package imports customers and instruments from a spreadsheet."""
