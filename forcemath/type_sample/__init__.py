"""A priori knowledge from a sample of one type of transducer (DKD-R 3-3, Appendix C)."""
