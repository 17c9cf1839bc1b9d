"""Sent with `certificate` and `actor`, inside the transaction, which a receiver shares."""

from django.dispatch import Signal

issued = Signal()
invalidated = Signal()  # Withdrawn or replaced, whichever comes first.
