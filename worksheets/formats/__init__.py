"""This package turns the bytes of text files and workbooks into cells. Start at `sheets.read_sheets`."""
