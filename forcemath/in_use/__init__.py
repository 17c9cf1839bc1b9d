"""The uncertainty of a force measured with a calibrated instrument (Röske et al. 2017; EURAMET cg-4, 7.1)."""
