"""This app holds what was measured: customers, instruments, equipment, calibrations, runs and readings."""
