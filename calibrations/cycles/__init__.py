"""What DKD-R 3-3 and ISO 376 share: a transducer in a force machine, loaded in cycles from zero to zero."""
