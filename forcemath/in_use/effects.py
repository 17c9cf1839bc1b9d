"""This module lists the conditions and effects that the document, model, forms and API follow."""

from collections.abc import Mapping
from dataclasses import dataclass

from forcemath.messages import Message, say
from forcemath.schema import LARGEST

# Units that have no fixed size: a tenth of the nominal force, and a limit for the whole range of validity.
TENTH_OF_NOMINAL, RANGE = "10 % Fnom", "range"


@dataclass(frozen=True)
class Influence:
    """An influence is a condition of use. `per` gives each unit of a coefficient its size in `unit`."""

    label: Message
    unit: str
    per: Mapping[str, float | None]
    at_calibration: float | None = None
    lowest: float = -LARGEST
    highest: float = LARGEST


@dataclass(frozen=True)
class Effect:
    """An effect is what one condition does to the sensitivity or to the zero (Röske et al., Figure 4)."""

    label: Message
    condition: str
    on_zero: bool = False


_MOMENTS = {"N m": 1, "kN m": 1000}
CONDITIONS = {
    "temperature": Influence(say("Temperature"), "°C", {"K": 1, "10 K": 10}, lowest=-273.15),
    "humidity": Influence(say("Relative humidity"), "%", {"% RH": 1, "10 % RH": 10}, lowest=0, highest=100),
    "pressure": Influence(say("Ambient pressure"), "hPa", {"hPa": 1, "kPa": 10}, lowest=0),
    "excitation": Influence(say("Excitation voltage"), "V", {"V": 1, RANGE: None}, lowest=0),
    "storage": Influence(say("Storage time"), "d", {"day": 1, "30 days": 30, "year": 365.25}, 0, lowest=0),
    "eccentricity": Influence(say("Eccentricity"), "mm", {"mm": 1}, 0),
    "lateral_force": Influence(say("Lateral force"), "N", {"N": 1, "kN": 1000, TENTH_OF_NOMINAL: None}, 0),
    "bending_moment": Influence(say("Bending moment"), "N·m", _MOMENTS, 0),
    "torque": Influence(say("Torque"), "N·m", _MOMENTS, 0),
}

# Röske et al., Figure 4.
EFFECTS = {
    "temperature_sensitivity": Effect(say("Temperature on sensitivity"), "temperature"),
    "temperature_zero": Effect(say("Temperature on zero"), "temperature", on_zero=True),
    "humidity_sensitivity": Effect(say("Humidity on sensitivity"), "humidity"),
    "humidity_zero": Effect(say("Humidity on zero"), "humidity", on_zero=True),
    "pressure_zero": Effect(say("Pressure on zero"), "pressure", on_zero=True),
    "excitation_sensitivity": Effect(say("Excitation on sensitivity"), "excitation"),
    "excitation_zero": Effect(say("Excitation on zero"), "excitation", on_zero=True),
    "storage_sensitivity": Effect(say("Storage on sensitivity"), "storage"),
    "storage_zero": Effect(say("Storage on zero"), "storage", on_zero=True),
    "eccentricity": Effect(say("Effect of eccentricity"), "eccentricity"),
    "lateral_force": Effect(say("Effect of lateral force"), "lateral_force"),
    "bending_moment": Effect(say("Effect of bending moment"), "bending_moment"),
    "torque": Effect(say("Effect of torque"), "torque"),
}

# EURAMET cg-4, section 7.1: relative deviations that need no condition.
TERMS = {
    "drift": say("Drift since calibration"),
    "reversibility": say("Reversibility in use"),
    "approximation": say("Approximation of the equation"),
    "end_loading": say("End loading"),
    "time_profile": say("Time profile of the load"),
    "indicator": say("Replacement indicator"),
}
# These are worked out from the calibration unless the document gives them.
DERIVED = ("reversibility", "approximation")
SWITCHES = (*EFFECTS, *TERMS, "resolution")


def effects_of(condition: str) -> list[str]:
    """Return the names of the effects that a condition has."""
    return [name for name, effect in EFFECTS.items() if effect.condition == condition]
