"""This module reads cells as numbers, with one decimal sign for a table and without binary noise."""

import struct
from decimal import Context, Decimal

from worksheets.cells import Cell
from worksheets.errors import FileError, Report
from worksheets.kinds import quantity
from worksheets.numbers import DECIMAL_SIGNS, decimal_string
from worksheets.wording import gettext as _

NOISY_DIGITS = 13


def denoised(value: Decimal) -> Decimal:
    """Remove the noise of binary arithmetic, which no indicator shows: 0.30000000000000004 becomes 0.3."""
    if len(value.as_tuple().digits) < NOISY_DIGITS:
        return value
    if abs(value) < Decimal("1e-12"):
        return Decimal(0)
    short = Context(prec=8).normalize(value)
    if abs(short - value) <= abs(value) * Decimal("1e-11"):
        return short
    # Loggers often keep single precision, in which 0.39228 is 0.392280012369156.
    short = Context(prec=7).normalize(value)
    (single,) = struct.unpack("f", struct.pack("f", float(short)))
    return short if abs(Decimal(single) - value) <= abs(value) * Decimal("1e-12") else value


def sign_evidence(cells: list[Cell]) -> tuple[dict[str, list[Cell]], list[Cell]]:
    """Return the cells that prove each decimal sign, and those such as 1,234 whose value depends on it."""
    proofs: dict[str, list[Cell]] = {}
    doubtful = []
    for cell in cells:
        values = {} if cell.is_number else quantity(cell).meanings
        if len(values) == 1:
            proofs.setdefault(next(iter(values)), []).append(cell)
        elif len(set(values.values())) > 1:
            doubtful.append(cell)
    return proofs, doubtful


def choose_decimal_sign(forces: list[Cell], readings: list[Cell], chosen: str, report: Report) -> str:
    """Return the user's decimal sign, or the one that the readings prove, or else the forces."""
    proofs, doubtful = sign_evidence(forces + readings)
    proofs = sign_evidence(readings)[0] or proofs
    if doubtful and not proofs and not chosen:
        small, large = sorted(quantity(doubtful[0]).meanings.values(), key=abs)
        message = _(
            "Cell %(cell)s: “%(text)s” can mean %(small)s or %(large)s, and no other number in the table "
            "shows which. Choose the decimal sign."
        )
        names = doubtful[0].named | {"small": decimal_string(small), "large": decimal_string(large)}
        raise FileError(message % names, option="decimal_sign", choices=DECIMAL_SIGNS)
    sign = chosen or max(proofs, key=lambda each: len(proofs[each]), default=".")
    if proofs or doubtful:
        note = _("The decimal sign is a comma.") if sign == "," else _("The decimal sign is a point.")
        report.notes.append(note)
    return sign


def value_of(cell: Cell, sign: str) -> Decimal | None:
    """Return a cell's value under the table's decimal sign. A workbook's own numbers always have a point."""
    return quantity(cell).meanings.get("." if cell.is_number else sign)
