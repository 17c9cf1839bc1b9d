"""What was measured: customers, instruments, equipment, calibrations, their runs and readings."""
