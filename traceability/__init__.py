"""The chain above a certificate: force standards, and the uncertainty of the machines."""
