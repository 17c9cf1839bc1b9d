"""This package evaluates a dynamic calibration by the sinusoidal method (DKD-R 3-10 sheet 2)."""
