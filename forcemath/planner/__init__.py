"""This package predicts the uncertainty and the machine time of the sequences of DKD-R 3-3."""
