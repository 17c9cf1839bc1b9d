"""This package holds what DKD-R 3-3 and ISO 376 share: series of readings in cycles from zero to zero."""
