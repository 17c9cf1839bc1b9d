"""This package verifies a testing machine by ISO 7500-1, with the uncertainty of EURAMET cg-4, 7.2."""
