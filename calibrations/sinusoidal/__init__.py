"""Dynamic calibration by the sinusoidal method (DKD-R 3-10 sheet 2)."""
