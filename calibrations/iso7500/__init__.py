"""Runs by ISO 7500-1."""
