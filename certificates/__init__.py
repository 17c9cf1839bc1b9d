"""This app reviews calibrations, numbers their certificates, and makes the PDF and the DCC."""
