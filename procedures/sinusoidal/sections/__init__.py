"""This package builds the sections of a sinusoidal report, for the page, the PDF and the DCC."""
