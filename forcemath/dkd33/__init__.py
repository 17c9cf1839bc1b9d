"""This package evaluates force measuring devices by DKD-R 3-3, edition 03/2024, revision 1."""
