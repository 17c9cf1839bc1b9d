"""Guideline DKD-R 3-3, Calibration of force measuring devices, edition 03/2024, revision 1."""
