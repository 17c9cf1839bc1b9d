"""This package writes a certificate's content as a Digital Calibration Certificate, schema 3.3.0."""

from certificates.dcc.document import render_dcc

__all__ = ["render_dcc"]
