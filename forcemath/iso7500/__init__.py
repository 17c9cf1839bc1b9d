"""ISO 7500-1, with the uncertainty of EURAMET cg-4, section 7.2."""
