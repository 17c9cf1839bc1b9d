"""The files of a sinusoidal run: tables of amplitudes, resonance sweeps and time records."""
