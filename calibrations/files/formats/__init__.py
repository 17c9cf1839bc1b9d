"""Bytes to sheets of cells, for text and workbooks. `sheets` is the way in."""
