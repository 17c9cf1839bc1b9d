"""This package derives a priori knowledge from a sample of one type of transducer (DKD-R 3-3, App. C)."""
