"""This package gives the uncertainty of a force measured in use (Röske et al. 2017; EURAMET cg-4, 7.1)."""
