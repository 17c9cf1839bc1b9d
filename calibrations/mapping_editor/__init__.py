"""This package shows a file's cells with their mapping, and lets the user change that mapping.

`edits` keeps what the user has changed, and `editor` lays that over the reader's proposal, with the help of
`units` and `near_match`. `controls` and `sheet_view` arrange the cells, and `confirmation` ends the work.
The page's form carries the edits along.
"""
