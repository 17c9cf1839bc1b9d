"""How a sinusoidal run is entered and its result shown."""
