"""What the DCC of every procedure has: who, what, when, with which standards and under which conditions."""

from collections.abc import Iterator
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from lxml import etree

from budgets.reports import report_of
from calibrations.models import Calibration, Direction, InstrumentType, Stage
from certificates.content import PRINTED_FINDINGS, Content, standards_of
from certificates.dcc import dkd33, sections
from certificates.dcc.elements import NAMESPACES, Element, dcc, labelled, quantity, statement, text
from certificates.dcc.units import NOT_SI, Unit
from forcemath.units import NEWTONS
from laboratory.templatetags.figures import worded
from laboratory.wording import languages, shown, written_in

# A procedure that is not named here is written from its report's sections.
SECTIONS = {"dkd-r-3-3": dkd33}
STAGES = {"as_found": "forcelab_asFound", "as_left": "forcelab_asLeft"}
VOCABULARIES = {
    "basic": ("DCC basic refTypes", "https://digilab.ptb.de/dkd/refType/vocab/index.php?tema=2"),
    "forcelab": ("Forcelab refTypes", "urn:forcelab:reftypes:1"),
}


def render_dcc(content: Content) -> bytes:
    with written_in(*content["language"].split("+")):
        results = dcc("measurementResults", *(_run(content, run) for run in content["runs"]))
        root = dcc("digitalCalibrationCertificate", _administrative(content), results, schemaVersion="3.3.0")
    _declare_units(root)
    etree.cleanup_namespaces(root, NAMESPACES)
    return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))


def _given(tag: str, value: str | None) -> Element | None:
    return dcc(tag, value) if value else None


def _administrative(content: Content) -> Element:
    laboratory, customer = content["laboratory"], content["customer"]
    software = dcc("software", text("name", "Forcelab"), dcc("release", f"v{content['software_version']}"))
    vocabularies = (
        dcc("refTypeDefinition", text("name", name), dcc("namespace", prefix), dcc("link", link))
        for prefix, (name, link) in VOCABULARIES.items()
    )
    address = dcc(
        "location", dcc("countryCode", laboratory["country"]), text("further", laboratory["address"])
    )
    return dcc(
        "administrativeData",
        dcc("dccSoftware", software),
        dcc("refTypeDefinitions", *vocabularies),
        _core(content),
        dcc("items", _item(content)),
        dcc(
            "calibrationLaboratory",
            _given("calibrationLaboratoryCode", laboratory["accreditation_number"]),
            dcc("contact", text("name", laboratory["name"]), address),
        ),
        dcc(
            "respPersons",
            _person(content["issue"]["by"], "authorisation", dcc("mainSigner", "true")),
            _person(content["calibration"]["technician"], "calibration"),
        ),
        dcc(
            "customer",
            text("name", customer["name"]),
            dcc("location", text("further", customer["address"], customer["contact"])),
        ),
        dcc("statements", *_statements(content)),
    )


def _person(name: str, role: str, *more: Element) -> Element:
    return dcc("respPerson", dcc("person", text("name", name)), dcc("role", role), *more)


def _identification(issuer: str, value: str, name: Any, kind: str = "") -> Element | None:
    parts = (dcc("issuer", issuer), dcc("value", value), text("name", name))
    return dcc("identification", *parts, refType=kind) if value else None


def _core(content: Content) -> Element:
    calibration, issue, replaced = content["calibration"], content["issue"], content["replaces"]
    order = _identification("customer", calibration["order_number"], _("Order number"), "basic_orderNo")
    substitution = replaced and dcc(
        "reportAmendedSubstituted",
        dcc("typeOfChange", "substituted"),
        dcc("replacedUniqueIdentifier", replaced["number"]),
    )
    return dcc(
        "coreData",
        dcc("countryCodeISO3166_1", content["laboratory"]["country"]),
        *(dcc("usedLangCodeISO639_1", language) for language in languages()),
        dcc("mandatoryLangCodeISO639_1", languages()[0]),
        dcc("uniqueIdentifier", issue["number"]),
        dcc("identifications", order),
        _given("receiptDate", calibration["received_on"]),
        dcc("beginPerformanceDate", calibration["calibrated_on"]),
        dcc("endPerformanceDate", calibration["calibrated_on"]),
        dcc("performanceLocation", "other" if calibration["location"] else "laboratory"),
        dcc("issueDate", issue["date"]),
        substitution,
    )


def _item(content: Content) -> Element:
    instrument, kind = content["instrument"], content["instrument"]["type"]
    nominal = quantity(
        _("Nominal force"),
        kind["nominal_force"],
        Unit.of(kind["force_unit"]),
        "basic_nominalValue",
        tag="itemQuantity",
    )
    numbers = (
        _identification("manufacturer", instrument["serial"], _("Serial number"), "basic_serialNo"),
        _identification("customer", instrument["asset_number"], _("Customer’s asset number")),
    )
    return dcc(
        "item",
        text("name", InstrumentType.Kind(kind["kind"]).label),
        text("description", *_chain(content["calibration"])),
        dcc("manufacturer", text("name", kind["manufacturer"])),
        dcc("model", kind["designation"]),
        dcc("identifications", *numbers),
        dcc("itemQuantities", nominal),
    )


def _chain(calibration: dict[str, Any]) -> Iterator[Any]:
    def figure(name: str, unit: str) -> str:
        return "" if calibration[name] is None else f"{shown(calibration[name])} {unit}"

    excitation, wiring = calibration["excitation"], calibration["wiring"]
    yield labelled(_("Condition on receipt"), Calibration.Inspection(calibration["inspection"]).label)
    yield calibration["inspection_notes"]
    yield labelled(_("The customer’s amplifier"), calibration["customer_amplifier"])
    yield labelled(_("Channel"), calibration["amplifier_channel"])
    yield labelled(_("Excitation"), excitation and Calibration.Excitation(excitation).label)
    yield labelled(_("Excitation"), figure("excitation_volts", "V"))
    yield labelled(_("Carrier frequency"), excitation == "carrier" and figure("carrier_frequency_hz", "Hz"))
    yield labelled(_("Connection"), wiring and format_lazy(_("{wires}-wire"), wires=wiring))
    yield labelled(_("Cable length"), figure("cable_length_m", "m"))
    yield labelled(_("Filter"), calibration["filter"])


def _statements(content: Content) -> Iterator[Element | None]:
    calibration = content["calibration"]
    yield statement(
        _("Calibration certificate"),
        _(
            "The results are traceable to the International System of Units (SI) through the standards named "
            "in this certificate."
        ),
        _(
            "The results relate only to the item calibrated, at the time of its calibration. Unless the "
            "laboratory agrees in writing, this certificate may be reproduced only in full."
        ),
    )
    if content["amplifier"]:
        yield statement(
            _("The laboratory’s amplifier"),
            _(
                "The transducer was calibrated with the laboratory’s amplifier and indicator. The results "
                "may be used directly only with an amplifier of identical type; the user must make sure that "
                "it is interchangeable."
            ),
        )
    if content["replaces"]:
        yield statement(_("Reason for the correction"), content["replaces"]["reason"], kind="basic_revision")
    yield statement(_("Place of calibration"), calibration["location"])
    yield statement(_("Justification of departures"), calibration["justification"])
    yield statement(_("Remarks"), calibration["remarks"])


def _declare_units(root: Element) -> None:
    """Each unit outside the SI, composed ones too, needs a statement."""
    statements = root.find(".//dcc:statements", NAMESPACES)
    used = root.xpath("//si:hybrid/*[2]/si:unit | //si:hybrid/*[2]/si:unitXMLList", namespaces=NAMESPACES)
    for unit in sorted({each.text for each in used}):
        definition = "; ".join(f"1 {name} = {NEWTONS[name]} N" for name in NOT_SI if name in unit)
        statements.append(dcc("statement", dcc("nonSIDefinition", definition), dcc("nonSIUnit", unit)))


def _run(content: Content, run: dict[str, Any]) -> Element:
    report, section = (
        report_of(run["document"], run["result"]),
        SECTIONS.get(run["result"]["procedure"], sections),
    )
    name = format_lazy("{} · {}", Direction(run["direction"]).label, Stage(run["stage"]).label)
    uncertainty = report.machine_uncertainty and f"W = {report.machine_uncertainty} (k = 2)"
    equipment = [_equipment(run["machine"], uncertainty)] if run["machine"] else []
    equipment += [
        _equipment(each, f"{each['used_range']}: W = {each['uncertainty']} (k = 2)")
        for each in standards_of(run, report)
    ]
    equipment += [_equipment(content["amplifier"])] if content["amplifier"] else []
    findings = run["result"]["findings"]
    departures = (worded(each) for each in findings if each["severity"] == "departure")
    notes = (worded(each) for each in findings if each["code"] in PRINTED_FINDINGS)
    remarks = [
        *section.statements(report),
        statement(_("Force introduction parts"), run["mounting_parts"], tag="metaData"),
        statement(_("Mounting position"), run["mounting_position"], tag="metaData"),
        statement(_("Position for the zero signal"), run["zero_signal_position"], tag="metaData"),
        statement(_("Departures from the guideline"), *departures, tag="metaData"),
        statement(_("Note"), *notes, tag="metaData"),
    ]
    return dcc(
        "measurementResult",
        text("name", name),
        dcc("usedMethods", section.method(report)),
        dcc("measuringEquipments", *equipment),
        dcc("influenceConditions", *_conditions(run, report.resolution_unit)),
        dcc("results", *section.results(report)),
        dcc("measurementMetaData", *remarks),
        refType=f"forcelab_{run['direction']} {STAGES[run['stage']]}",
    )


def _equipment(record: dict[str, Any], uncertainty: str = "") -> Element:
    serial = _identification("calibrationLaboratory", record["serial"], _("Serial number"))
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
