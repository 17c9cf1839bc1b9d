"""A run in the DCC, whatever its procedure: with which standards, and under which conditions."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from budgets.reports import report_of
from calibrations.models.run import run_name
from certificates.content import Content, printed_findings, standards_of
from certificates.dcc import dkd33, sections
from certificates.dcc.elements import (
    Element,
    dcc,
    identification,
    quantity,
    statement,
    text,
)
from certificates.dcc.units import Unit
from laboratory.templatetags.figures import worded

# A procedure that is not named here is written from its report's sections.
SECTIONS = {"dkd-r-3-3": dkd33}
STAGES = {"as_found": "forcelab_asFound", "as_left": "forcelab_asLeft"}


def measurement_result(content: Content, run: dict[str, Any]) -> Element:
    report, section = (
        report_of(run["document"], run["result"]),
        SECTIONS.get(run["result"]["procedure"], sections),
    )
    uncertainty = report.machine_uncertainty and f"W = {report.machine_uncertainty} (k = 2)"
    equipment = [_equipment(run["machine"], uncertainty)] if run["machine"] else []
    equipment += [
        _equipment(each, f"{each['used_range']}: W = {each['uncertainty']} (k = 2)")
        for each in standards_of(run, report)
    ]
    equipment += [_equipment(content["amplifier"])] if content["amplifier"] else []
    printed = printed_findings(run["result"])
    remarks = [
        *section.statements(report),
        statement(_("Force introduction parts"), run["mounting_parts"], tag="metaData"),
        statement(_("Mounting position"), run["mounting_position"], tag="metaData"),
        statement(_("Position for the zero signal"), run["zero_signal_position"], tag="metaData"),
        statement(_("Departures from the guideline"), *map(worded, printed["departures"]), tag="metaData"),
        statement(_("Note"), *map(worded, printed["notes"]), tag="metaData"),
    ]
    return dcc(
        "measurementResult",
        text("name", run_name(run["direction"], run["stage"])),
        dcc("usedMethods", section.method(report)),
        dcc("measuringEquipments", *equipment),
        dcc("influenceConditions", *_conditions(run, report.resolution_unit)),
        dcc("results", *section.results(report)),
        dcc("measurementMetaData", *remarks),
        refType=f"forcelab_{run['direction']} {STAGES[run['stage']]}",
    )


def _equipment(record: dict[str, Any], uncertainty: str = "") -> Element:
    serial = identification("calibrationLaboratory", record["serial"], _("Serial number"))
    return dcc(
        "measuringEquipment",
        text("name", record["name"]),
        text("description", record["traceability"], uncertainty),
        None if serial is None else dcc("identifications", serial),
    )


def _conditions(run: dict[str, Any], resolution_unit: str) -> Iterator[Element]:
    celsius = Unit.of("°C")
    extremes = (
        quantity("min", run["temperature_min"], celsius, "basic_temperatureMin"),
        quantity("max", run["temperature_max"], celsius, "basic_temperatureMax"),
    )
    yield _condition(_("Ambient temperature"), "basic_temperature", *extremes)
    for name, label, unit, kind in (
        ("transducer_temperature", _("Temperature of the transducer"), "°C", "forcelab_itemTemperature"),
        ("air_pressure_hpa", _("Air pressure"), "hPa", "forcelab_airPressure"),
        ("humidity_pct", _("Relative humidity"), "%", "basic_humidityRelative"),
        ("zero_signal", _("Zero signal without mounting parts"), run["reading_unit"], "forcelab_zeroSignal"),
        ("resolution", _("Resolution"), resolution_unit, "forcelab_resolution"),
    ):
        if run[name] not in (None, ""):
            yield _condition(label, kind, quantity(label, run[name], Unit.of(unit)))


def _condition(name: Any, kind: str, *quantities: Element) -> Element:
    return dcc("influenceCondition", text("name", name), dcc("data", *quantities), refType=kind)
