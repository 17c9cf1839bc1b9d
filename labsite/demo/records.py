"""This module writes simulated time records in the formats of acquisition programs."""

from collections.abc import Mapping

import numpy as np

from labsite.demo.shaker import Array


def as_csv(channels: Mapping[tuple[str, str], Array], separator: str = ",", decimal_sign: str = ".") -> bytes:
    """Write the channels as CSV, with each one's name and unit in its heading."""
    headings = separator.join(f"{name} [{unit}]" for name, unit in channels)
    return "\n".join([headings, *_rows(list(channels.values()), separator, decimal_sign), ""]).encode()


def as_catman(channels: Mapping[tuple[str, str], Array], time_decimals: int = 5) -> bytes:
    """Write the channels as catman's ASCII export does on a German Windows.

    The first channel is time, which catman rounds.
    """
    time, *others = channels.values()
    interval = f"dt ={1000 * (time[1] - time[0]):.6g} ms".replace(".", ",")
    header = [
        *("HBM_CATMAN_DATAFILE_40", "", "02.03.2026", "10:15"),
        *(f"CHANNELS: {len(channels)}", "SEPARATOR: 9", f"MAXLINES: {len(time)}", ""),
        "\t".join(name for name, _unit in channels),
        "\t".join(unit for _name, unit in channels),
        "\t".join(["T0 =02.03.2026 10:15:00"] * len(channels)),
        "\t".join([interval] * len(channels)),
        "",
    ]
    rows = [f"{row}\t" for row in _rows([time.round(time_decimals), *others], "\t", ",")]
    return "\r\n".join([*header, *rows, ""]).encode("cp1252")


def _rows(columns: list[Array], separator: str, decimal_sign: str) -> list[str]:
    template = separator.join(["%.8g"] * len(columns))
    return [(template % tuple(row)).replace(".", decimal_sign) for row in np.column_stack(columns).tolist()]
