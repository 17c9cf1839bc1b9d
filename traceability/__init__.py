"""This app holds the chain above a certificate: force standards, and the uncertainty of the machines."""
