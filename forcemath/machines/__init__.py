"""This package evaluates force standard machines by EURAMET cg-4, sections 4 and 5."""
