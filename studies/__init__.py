"""Uncertainty in use, and the Monte Carlo check of a budget."""
