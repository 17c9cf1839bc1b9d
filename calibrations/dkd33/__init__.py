"""What is particular to DKD-R 3-3 in a run: its document, its form and its words."""
