"""Propagation of distributions (JCGM 101), as a check on an uncertainty that was stated with k = 2."""
