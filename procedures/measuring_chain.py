"""This module checks what a certificate must state about a transducer's amplifier and cable."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from calibrations.models import Calibration, InstrumentType


def missing_chain(calibration: Calibration) -> Iterator[tuple[str, str]]:
    """Yield each field of the measuring chain that is still empty (DKD-R 3-3, section 8).

    A transducer's signal holds only for the chain that it was read with.
    """
    if not calibration.amplifier and not calibration.customer_amplifier:
        yield "amplifier", _("Choose the laboratory’s amplifier, or name the customer’s.")
    needed = ["excitation", "cable_length_m", "filter"]
    if calibration.excitation != Calibration.Excitation.OTHER:
        needed += ["excitation_volts", "wiring"]
    if calibration.excitation == Calibration.Excitation.CARRIER:
        needed.append("carrier_frequency_hz")
    for field in needed:
        if getattr(calibration, field) in (None, ""):
            yield field, _("The certificate must state this.")


def missing_chain_of_transducer(calibration: Calibration) -> Iterator[tuple[str, str]]:
    """Yield the chain's empty fields for a bare transducer. A device with its own display needs none."""
    if calibration.instrument.type.kind == InstrumentType.Kind.TRANSDUCER:
        yield from missing_chain(calibration)
