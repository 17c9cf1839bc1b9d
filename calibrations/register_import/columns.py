"""This module lists the columns of an import, with the English and German words for them and their values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from calibrations.models import Customer, Directions, Instrument, InstrumentType
from laboratory.wording import in_every_language
from worksheets.units import units_in

# Without its sign, a coefficient in ‰/K or in 1/K would pass for one in %/K.
_PLAIN = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "%": "percent", "‰": "permille"})

# For each key: our own label, and other words for it, set apart by commas.
Words = Mapping[Any, tuple[StrOrPromise, str]]


def _plain(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold().translate(_PLAIN))


class Vocabulary:
    """Maps words to keys. Our own labels count in every language, so that any export can be read again."""

    def __init__(self, words: Words) -> None:
        self.words = words

    @cached_property
    def _keys(self) -> dict[str, Any]:
        keys = {_plain(word): key for key, (_own, others) in self.words.items() for word in others.split(",")}
        for key, (label, _others) in self.words.items():
            keys |= dict.fromkeys(map(_plain, in_every_language(label)), key)
        return keys

    def key(self, text: str) -> Any:
        return self._keys.get(_plain(text))

    def label(self, key: Any) -> str:
        return str(capfirst(str(self.words[key][0])))


@dataclass(frozen=True)
class Layout:
    """Describes one kind of import. A table must have the column `identity`; the template has `offered`."""

    title: StrOrPromise
    hint: StrOrPromise
    list_url: str
    headings: Vocabulary
    identity: str
    offered: tuple[str, ...]

    def field_of(self, heading: str) -> str | None:
        if len(heading) > 100:
            return None
        if field := self.headings.key(heading):
            return str(field)
        bare = re.sub(r"\s*(?:\bin |[(\[/_ ])\s*\w+[)\]]?$", "", heading)
        return "nominal_force" if units_in(heading) and self.headings.key(bare) == "nominal_force" else None


def _of(model: Any, **others: str) -> Words:
    return {name: (model._meta.get_field(name).verbose_name, words) for name, words in others.items()}


_CUSTOMER_WORDS = "customer, customer name, company, client, owner, Kunde, Kundenname, Firma, Auftraggeber"
_CUSTOMER = {
    **_of(
        Customer,
        number="customer no, customer nr, customer id, Kundennummer, Kundennr, Kdnr, Debitor",
        address="customer address, Adresse, Anschrift, Kundenadresse",
        contact="contact person, Kontakt, Ansprechpartner, Ansprechperson",
    ),
    "street": (_("Street"), "Straße, Straße und Hausnummer, Str"),
    "postcode": (_("Postcode"), "postal code, zip, zip code, PLZ, Postleitzahl"),
    "town": (_("Town"), "city, Ort, Stadt"),
    "country": (_("Country"), "Land"),
}
_TYPE = _of(
    InstrumentType,
    manufacturer="make, maker, Hersteller, Fabrikat",
    designation="type, model, designation, Typ, Typbezeichnung, Typenbezeichnung, Modell",
    nominal_force="capacity, rated force, Fnom, Nennkraft, Nennlast",
    force_unit="unit, force unit, Einheit, Krafteinheit",
    kind="Art, Geräteart",
    design="Bauform, Bauart",
    directions="direction, directions, Kraftrichtung, Richtung, ausgelegt für",
    rated_output="rated output mV/V, Nennkennwert, Nennkennwert in mV/V, Nennkennwert mV/V",
    temperature_coefficient_pct_per_k="Temperaturkoeffizient in %/K, temperature coefficient %/K, TK %/K",
)
_INSTRUMENT = _of(
    Instrument,
    serial="serial, serial no, S/N, Seriennummer, Seriennr, Fabriknummer, Werknummer",
    asset_number="asset number, asset no, inventory number, Inventarnummer, Inventarnr, Prüfmittelnummer",
    reference_standard="reference standard, Bezugsnormal, Referenznormal, Transfernormal",
)

CUSTOMERS = Layout(
    _("Customers"),
    _("Each row needs a name and an address. The address may be split into street, postcode and town."),
    "customers",
    Vocabulary({**_of(Customer, name=_CUSTOMER_WORDS), **_CUSTOMER}),
    "name",
    ("name", "number", "address", "contact"),
)
INSTRUMENTS = Layout(
    _("Instruments"),
    _(
        "Each row needs a serial number, a type and a customer. A new type also needs its manufacturer and "
        "nominal force, and a new customer an address."
    ),
    "instruments",
    Vocabulary({"name": (_("customer"), _CUSTOMER_WORDS), **_CUSTOMER, **_TYPE, **_INSTRUMENT}),
    "serial",
    ("serial", *_TYPE, *CUSTOMERS.offered, "asset_number", "reference_standard"),
)

_KIND = InstrumentType.Kind
_KINDS: Words = {
    "transducer": (_KIND.TRANSDUCER.label, "transducer, load cell, Kraftaufnehmer, Aufnehmer"),
    "measuring_device": (_KIND.MEASURING_DEVICE.label, "measuring device, force gauge, Kraftmessgerät"),
}
_DIRECTIONS: Words = {
    "both": (Directions.BOTH.label, "both, tension/compression, beide, Zug und Druck, Zug/Druck, Druck/Zug"),
    "compression": (Directions.COMPRESSION.label, "Druck, Druckkraft"),
    "tension": (Directions.TENSION.label, "Zug, Zugkraft"),
}
_YES_NO = {True: (_("Yes"), "y, x, true, 1, ja, j, wahr"), False: (_("No"), "n, false, 0, nein, falsch")}
CHOICES = {
    "kind": Vocabulary(_KINDS),
    "directions": Vocabulary(_DIRECTIONS),
    "reference_standard": Vocabulary(_YES_NO),
}
