"""This module takes a file's kg, t or lb for a unit of force, once the user has confirmed that."""

from collections.abc import Container

from forcemath.units import MASS_AS_FORCE, NEWTONS
from worksheets.cells import Cell
from worksheets.errors import FileError, Report
from worksheets.units import MASSES, TONS
from worksheets.wording import gettext as _
from worksheets.wording import shown


def as_force(unit: str, cell: Cell, confirmed: Container[str], report: Report) -> str:
    """Return the unit that a cell means where a force is needed, and ask about an unconfirmed mass."""
    if unit in TONS:
        message = _(
            "Cell %(cell)s: “%(unit)s” may be a metric, a short or a long ton. Write tf for the metric one, "
            "or give the forces in another unit."
        )
        raise FileError(message % {"cell": cell.address, "unit": unit})
    if (mass := MASSES.get(unit)) is None:
        return unit
    force = MASS_AS_FORCE[mass]
    names = {"cell": cell.address, "mass": mass, "force": force, "newtons": shown(str(NEWTONS[force]))}
    if mass not in confirmed:
        message = _(
            "Cell %(cell)s gives a force in %(mass)s, which is a unit of mass. "
            "Does it mean %(force)s, with 1 %(force)s = %(newtons)s N?"
        )
        raise FileError(message % names, option="mass_as_force", choices=[mass])
    report.notes.append(
        _("As confirmed, %(mass)s was taken as %(force)s: 1 %(force)s = %(newtons)s N.") % names
    )
    return force
