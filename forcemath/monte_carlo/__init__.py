"""This package propagates distributions (JCGM 101), to check an uncertainty stated with k = 2."""
