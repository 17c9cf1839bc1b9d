"""The bench and the results of ISO 376."""
