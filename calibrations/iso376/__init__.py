"""Runs by ISO 376."""
