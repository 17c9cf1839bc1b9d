"""The bench and the tables that DKD-R 3-3 and ISO 376 share."""
