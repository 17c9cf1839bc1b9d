"""These tables of figures are built once, and drawn by pages, certificates, exports and commands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from django_stubs_ext import StrOrPromise

from forcemath.rounding import exact, last_place, shown_uncertainty, shown_value, significant, to_place
from laboratory.wording import shown

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# The style sheets have a class for each length up to this.
LONGEST_FILLER = 9


@dataclass(frozen=True)
class Figure:
    """A figure holds a number together with the rounded form in which it is shown."""

    value: float
    rounded: Decimal

    def __str__(self) -> str:
        return shown(self.rounded)

    @property
    def decimals(self) -> int:
        return max(0, -last_place(self.rounded))


Cell = Figure | StrOrPromise | None


def entered(value: float) -> Figure:
    """Return a figure that shows the value unrounded, as it was entered."""
    return Figure(value, exact(value))


def fixed(value: float | None, decimals: int) -> Figure | None:
    return None if value is None else Figure(value, to_place(value, -decimals))


def digits(value: float, count: int) -> Figure:
    return Figure(value, significant(value, count))


def upper(value: float, count: int) -> Figure:
    """Round up to `count` significant digits, so that the printed figure is never below the value."""
    return Figure(value, significant(value, count, ROUND_CEILING))


def uncertainty(value: float, floor: float = 0.0) -> Figure:
    return Figure(value, shown_uncertainty(value, floor))


def measured(value: float, expanded: Figure) -> Figure:
    """Return a figure that is rounded to match its expanded uncertainty."""
    return Figure(value, shown_value(value, expanded.rounded))


class Scientific(str):
    """This text shows a number with a power of ten, and keeps its value for exports."""

    value: float
    significant_digits: int


def scientific(value: float, count: int) -> Scientific:
    mantissa, exponent = f"{value:.{count - 1}e}".split("e")
    power = f" · 10{str(int(exponent)).translate(SUPERSCRIPTS)}" if int(exponent) else ""
    text = Scientific(shown(mantissa) + power)
    text.value, text.significant_digits = value, count
    return text


@dataclass(frozen=True)
class Footnote:
    """A footnote holds the sign that follows a figure, and what the sign means."""

    sign: str
    meaning: StrOrPromise


@dataclass(frozen=True)
class Column:
    label: StrOrPromise
    symbol: str
    unit: str
    cells: Sequence[Cell]
    expanded: Sequence[Figure] = ()
    """The cells' expanded uncertainties, which the DCC puts beside them."""
    footnotes: Sequence[Footnote | None] = ()
    """One entry for each cell, or none at all."""

    @property
    def numeric(self) -> bool:
        return all(cell is None or isinstance(cell, Figure) for cell in self.cells)

    def fillers(self) -> list[str]:
        """Return for each cell the invisible digits that align the column on its decimal sign."""
        widest = max((cell.decimals for cell in self.cells if isinstance(cell, Figure)), default=0)
        missing = (widest - cell.decimals if isinstance(cell, Figure) else 0 for cell in self.cells)
        return ["." * (0 < count == widest) + "0" * count for count in missing]

    def signs(self) -> list[str]:
        """Return the sign of each cell's footnote, or "" where it has none."""
        return [each.sign if each else "" for each in self.footnotes or [None] * len(self.cells)]

    def aligned(self) -> Iterator[tuple[Cell, str, str]]:
        """Yield each cell with the CSS classes that stand for its filler, and its footnote's sign."""
        kind = "number" if self.numeric else "text"
        for cell, filler, sign in zip(self.cells, self.fillers(), self.signs(), strict=True):
            short, whole = min(filler.count("0"), LONGEST_FILLER), " whole" if "." in filler else ""
            yield cell, f"{kind} short-{short}{whole}" if short else kind, sign


@dataclass(frozen=True)
class Table:
    title: StrOrPromise
    columns: Sequence[Column]
    columns_on_paper: int = 0
    """So many columns follow the first one in print, and the others continue below. With 0, all do."""

    @property
    def paper_parts(self) -> list["Table"]:
        """Return the tables that this one is printed as, each beginning with its first column."""
        if not (count := self.columns_on_paper):
            return [self]
        first, *others = self.columns
        return [Table(self.title, [first, *others[at : at + count]]) for at in range(0, len(others), count)]

    @property
    def rows(self) -> list[tuple[tuple[Cell, str, str], ...]]:
        return list(zip(*(column.aligned() for column in self.columns), strict=True))

    @property
    def footnotes(self) -> list[Footnote]:
        """Return the footnotes that its cells refer to, each once."""
        used = {each.sign: each for column in self.columns for each in column.footnotes if each}
        return [used[sign] for sign in sorted(used)]
