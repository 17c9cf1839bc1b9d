"""What is known beforehand: type samples and their limits, data sheets, and earlier calibrations."""
