"""These signals are sent with `certificate` and `actor`. Receivers run in the sender's transaction."""

from django.dispatch import Signal

issued = Signal()
invalidated = Signal()  # This is sent once, when the certificate is first withdrawn or replaced.
