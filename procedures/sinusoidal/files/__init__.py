"""This package reads the files of a sinusoidal run: amplitude tables, resonance sweeps and time records."""
