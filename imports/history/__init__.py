"""This package reads an old workbook, evaluates it, and compares the result with the workbook's own."""
