"""This package evaluates a calibration by ISO 376, with the uncertainty of EURAMET cg-4, section 6.1."""
