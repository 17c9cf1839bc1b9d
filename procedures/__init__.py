"""This package lists the calibration procedures. Each has a folder here, and its maths in `forcemath`."""

from procedures import dkd33, iso376, iso7500, sinusoidal

# Forms offer them in this order.
PROCEDURES = [
    dkd33.PROCEDURE,
    iso376.PROCEDURE,
    iso7500.PROCEDURE,
    sinusoidal.PROCEDURE,
]
