"""This app holds what is known beforehand: type samples and limits, data sheets, earlier calibrations."""
