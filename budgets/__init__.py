"""Runs evaluated: frozen input, result, tables and charts."""
