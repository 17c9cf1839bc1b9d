"""This package shows a file's cells with their mapping, and lets the user change that mapping.

`edits` keeps what the user has changed, `editor` lays that over the reader's proposal, and `sheet_view` arranges
the cells with their controls. Nothing is stored: the page's form carries the edits from request to request.
"""
