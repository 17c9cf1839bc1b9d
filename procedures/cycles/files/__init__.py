"""The readings of DKD-R 3-3 and ISO 376, whose columns need no headings.

`readings` chooses the sheet, `table` and `body` find the table on it, and `sheet_readings` reads that: the
two layouts say which cell is which reading, and `values` and `stated_units` what it is worth.
"""
