"""The bench and the results of ISO 7500-1."""
