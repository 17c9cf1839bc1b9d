"""A sinusoidal result as tables and statements."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from budgets.report import Fact, Report, Section, span
from budgets.sinusoidal.columns import PowerColumn, expanded, quotient, stated
from laboratory.tabular import Cell, Column, Table, digits, entered, fixed, measured, scientific, uncertainty
from laboratory.templatetags.figures import worded
from laboratory.wording import shown

LOAD_MASS = _("Load mass")
FURTHER = {"stiffness": _("Stiffness"), "damping": _("Damping"), "base_mass": _("Base mass")}
ACCELERATIONS = {
    "load": _("Agreed acceleration of the load mass"),
    "table": _("Agreed acceleration of the table"),
}


class SinusoidalReport(Report):
    guideline = "DKD-R 3-10 sheet 2, edition 08/2019"
    chart_module = "budgets.sinusoidal.charts"
    component_names = {
        "random": (_("Random errors"), "rnd"),
        "common": (_("Acceleration and amplifier"), "com"),
        "load_masses": (_("Load masses"), "m"),
        "k_corr": (_("Correction K_corr"), "K"),
        "line_scatter": (_("Scatter between load masses"), "line"),
        "neglected_head_mass": (_("Neglected head mass"), "mi"),
    }

    def __init__(self, document: dict[str, Any], result: Any) -> None:
        super().__init__(document, result)
        self.loads, self.reading_unit = result["loads"], result["signal_unit"]
        self.unit = quotient(self.reading_unit, "N")
        self.cmc_pct = document.get("cmc_pct") or 0.0

    @property
    def range(self) -> str:
        return span(self.column("frequency"), "Hz")

    @property
    def force_column(self) -> Column:
        return Column(_("Frequency"), "f", "Hz", [entered(each) for each in self.column("frequency")])

    @cached_property
    def step_names(self) -> list[str]:
        return [f"{shown(step['frequency'])}\u00a0Hz, {shown(step['mass'])}\u00a0kg" for step in self.steps]

    def method(self) -> list[Fact]:
        forces = self.column("force_amplitude")
        amplitudes = dict.fromkeys(f"{digits(each, 3)} N" for each in (min(forces), max(forces)))
        return [
            (_("Dynamic calibration"), _("Sinusoidal method"), ""),
            (_("Frequency range"), self.range, ""),
            (_("Force amplitudes"), " … ".join(amplitudes), ""),
        ]

    def summary(self) -> list[Fact]:
        mass, of_mass = self._mass("head_mass")
        p1 = sorted(self._p1[0].cells, key=lambda figure: figure.value)  # type: ignore[union-attr]
        return [
            (_("Sensitivity p₁"), " … ".join(dict.fromkeys(map(str, (p1[0], p1[-1])))), self.unit),
            (_("Head mass"), f"{mass} ± {of_mass}", "kg"),
            (_("Expanded uncertainty W, k = 2"), self.expanded_span, ""),
        ]

    def main_tables(self) -> list[Table]:
        return [each.table for each in self.sections if each.table and not each.symbols_only]

    @cached_property
    def sections(self) -> list[Section]:
        sections = [self._parameters(), self._curves(), self._covariances(), self._own_mass("head_mass")]
        if self.result["base_mass_line"]:
            sections.append(self._own_mass("base_mass"))
        if any(load["resonance"] for load in self.loads):
            sections += self._resonance()
        sections += [self._set_up(), *map(self._points, range(len(self.loads)))]
        return [*sections, self.contributions(_("The head mass’s uncertainty is part of these components."))]

    def _masses(self, loads: list[Any]) -> Column:
        return Column(LOAD_MASS, "m_t", "kg", [entered(load["mass"]) for load in loads])

    def _each(self, key: str) -> list[Any]:
        return [load[key] for load in self.loads]

    @cached_property
    def _p1(self) -> list[Column]:
        of_p1 = [
            uncertainty(load["p1"] * load["p1_expanded_pct"] / 100, load["p1"] * self.cmc_pct / 100)
            for load in self.loads
        ]
        return stated(_("Sensitivity at 0 Hz"), "p_1", self.unit, self._each("p1"), of_p1)

    def _parameters(self) -> Section:
        of_p2 = [expanded(each) for each in self._each("p2_u")]
        columns = [
            self._masses(self.loads),
            Column(
                _("Measured up to"), "f", "Hz", [entered(each) for each in self._each("highest_frequency")]
            ),
            *self._p1,
            *stated(_("Decrease"), "p_2", "s²", self._each("p2"), of_p2, powers=True),
        ]
        notes = [
            _(
                "The dynamic sensitivity is S = p₁ · (1 − p₂ · ω²), with ω = 2π · f. For each load mass, "
                "p₁ and p₂ come from a weighted regression of signal over force, where force is load mass "
                "plus head mass, times acceleration (equations 2 and 6). They hold for this load mass and "
                "its connection."
            )
        ]
        facts: list[Fact] = [(_("Static calibration"), _("None was available for comparison."), "")]
        if static := self.document.get("static"):
            of_static = uncertainty(abs(static["sensitivity"]) * static["expanded_pct"] / 100)
            facts = [
                *([(_("Static calibration"), static["label"], "")] if static.get("label") else []),
                *([(_("At the force"), entered(static["force"]), "N")] if static.get("force") else []),
                (_("Static sensitivity"), measured(abs(static["sensitivity"]), of_static), self.unit),
                (_("Its expanded uncertainty"), of_static, self.unit),
            ]
            columns.append(
                Column(_("Against static"), "E_n", "", [fixed(each, 2) for each in self._each("e_n")])
            )
            notes.append(_("p₁ agrees with the static sensitivity if Eₙ lies between −1 and 1."))
        title = _("Dynamic sensitivity")
        return Section("sensitivityParameters", title, facts, table=Table(title, columns), notes=notes)

    def _curves(self) -> Section:
        note = _(
            "Above: the measured points and the regression, over p₁. The bands (k = 2) leave out what all "
            "frequencies share. Below: the whole expanded uncertainty of the sensitivity."
        )
        return Section("chart", _("Sensitivity against frequency"), chart="sensitivity", notes=[note])

    def _covariances(self) -> Section:
        def powers(label: Any, symbol: str, unit: str, key: str) -> Column:
            return PowerColumn(label, symbol, unit, [scientific(each, 3) for each in self._each(key)])

        columns = [
            self._masses(self.loads),
            powers(_("Standard uncertainty"), "u_p1", self.unit, "p1_u"),
            powers(_("Standard uncertainty"), "u_p2", "s²", "p2_u"),
            powers(_("Covariance"), "u_p1,2", quotient(self.reading_unit, "N", "s²"), "covariance"),
            Column(_("Correlation"), "ρ", "", [fixed(each, 3) for each in self._each("correlation")]),
        ]
        notes: list[Any] = [
            _(
                "At any frequency, u²(S) = c₁² · u²(p₁) + c₂² · u²(p₂) + 2 · c₁ · c₂ · u(p₁, p₂), with "
                "c₁ = 1 − p₂ · ω² and c₂ = −p₁ · ω². The expanded uncertainty is twice u(S)."
            )
        ]
        if self.cmc_pct:
            notes.append(format_lazy(_("It is never less than the CMC of {cmc} %."), cmc=shown(self.cmc_pct)))
        title = _("Covariance of the parameters")
        return Section("covariance", title, table=Table(title, columns), notes=notes, folded=True)

    def _mass(self, key: str) -> tuple[Cell, Cell]:
        of_mass = expanded(self.result[f"{key}_u"])
        return measured(self.result[key], of_mass), of_mass

    def _own_mass(self, key: str) -> Section:
        is_head, (mass, of_mass) = key == "head_mass", self._mass(key)
        title, points = _("Head mass") if is_head else _("Base mass"), self.result[f"{key}_line"]["points"]
        transfer = stated(
            _("Signal over acceleration"),
            "H_0",
            quotient(self.reading_unit, "m/s²"),
            [each["transfer"] for each in points],
            [expanded(each["transfer_u"]) for each in points],
        )
        how = _(
            "From this calibration: signal over acceleration, averaged up to {limit} Hz, is a straight line "
            "over the load mass. The head mass is its intercept over its slope (equation 7)."
        )
        inverted = _(
            "Determined like the head mass, with the transducer mounted upside down (section 3.3.3)."
        )
        return Section(
            "headMass" if is_head else "baseMass",
            title,
            [(title, mass, "kg"), (_("Its expanded uncertainty"), of_mass, "kg")],
            table=Table(title, [self._masses(points), *transfer]),
            chart=key.replace("_", "-"),
            notes=[
                format_lazy(how, limit=shown(self.document["low_frequency_limit"])) if is_head else inverted
            ],
            folded=not is_head,
        )

    def _resonance(self) -> Iterator[Section]:
        loads = [load for load in self.loads if load["resonance"]]
        peaks = [load["resonance"] for load in loads]

        def pair(label: Any, symbol: str, unit: str, rows: list[Any], key: str) -> list[Column]:
            beside = [expanded(row[f"{key}_u"]) for row in rows]
            return stated(label, symbol, unit, [row[key] for row in rows], beside, key == "stiffness")

        title = _("Resonance")
        columns = [
            self._masses(loads),
            *pair(_("Resonance frequency"), "f_0", "Hz", peaks, "frequency"),
            Column(_("Width of the peak"), "Δf", "Hz", [digits(each["half_width"], 3) for each in peaks]),
            *pair(_("Quality factor"), "Q", "", peaks, "quality"),
        ]
        note = _(
            "The curve of a damped oscillator is fitted to the acceleration of the load mass over that of "
            "the table. Δf is its width at 1/√2 of the peak. The bands are for k = 2."
        )
        yield Section("resonance", title, table=Table(title, columns), chart="resonance", notes=[note])
        title = _("Stiffness and damping")
        columns = [
            self._masses(loads),
            *pair(FURTHER["stiffness"], "k_f", "N/m", loads, "stiffness"),
            *pair(FURTHER["damping"], "b_f", "kg/s", loads, "damping"),
        ]
        note = _(
            "Determined dynamically from the resonance (equations 8 and 9). These take the connection to the "
            "load mass as rigid, and the uncertainties contain nothing for that."
        )
        soft = [worded(each) for each in self.result["findings"] if each["code"] == "soft_connection"]
        yield Section("stiffnessAndDamping", title, table=Table(title, columns), notes=[note, *soft])

    def _agreed(self) -> Iterator[Fact]:
        if not (agreed := self.document.get("agreement")):
            return
        yield (
            _("Agreed frequency range"),
            span([agreed["lowest_frequency"], agreed["highest_frequency"]], "Hz"),
            "",
        )
        accelerations = "; ".join(map(shown, agreed["accelerations"]))
        yield ACCELERATIONS[agreed.get("acceleration_of", "load")], accelerations, "m/s²"
        if further := [label for name, label in FURTHER.items() if agreed.get(name)]:
            yield _("Further agreed parameters"), format_lazy(", ".join(["{}"] * len(further)), *further), ""
        if agreed.get("amplifier_suited"):
            yield _("The customer’s amplifier"), _("Its delay and sampling rate were checked."), ""
        if agreed.get("note"):
            yield _("Further agreements"), agreed["note"], ""

    def _set_up(self) -> Section:
        document, response = self.document, self.document.get("amplifier_response")
        facts = list(self._agreed())
        if response:
            gains = " … ".join(map(shown, sorted({min(response["gain"]), max(response["gain"])})))
            known = span(response["frequencies"], "Hz")
            corrected = format_lazy(_("Corrected: gain {gain} at {range}"), gain=gains, range=known)
            facts.append((_("The amplifier’s frequency response"), corrected, ""))
        facts += [
            (
                _("Shared standard uncertainty of acceleration and signal"),
                digits(document["common_standard_pct"], 3),
                "%",
            ),
            (_("Random standard uncertainty of a point"), entered(document["random_standard_pct"]), "%"),
        ]
        if of_frequency := document.get("frequency_standard_pct"):
            facts.append((_("Standard uncertainty of the frequency"), entered(of_frequency), "%"))
        upright, inverted = document["loads"], document.get("inverted_loads") or []
        loads = [*upright, *inverted]
        columns = [
            Column(_("Mounting"), "", "", [_("upright")] * len(upright) + [_("inverted")] * len(inverted)),
            Column(_("Name"), "", "", [load.get("name") or "–" for load in loads]),
            self._masses(loads),
            Column(_("Standard uncertainty"), "u_m", "kg", [entered(load["mass_u"]) for load in loads]),
        ]
        factors = [load.get("k_corr", 1.0) for load in loads]
        of_factors = [load.get("k_corr_standard_pct", 0.0) for load in loads]
        if any(each != 1 for each in factors) or any(of_factors):
            cells: list[Cell] = [
                _("by frequency") if isinstance(each, list) else entered(each) for each in factors
            ]
            if any(isinstance(each, list) for each in factors):
                cells = [format_lazy("{}", each) for each in cells]  # A column is all figures or all words.
            columns += [
                Column(_("Correction factor"), "K_corr", "", cells),
                Column(_("Standard uncertainty"), "w_K", "%", [entered(each) for each in of_factors]),
            ]
        title = _("Set-up and load masses")
        return Section("setUp", title, facts, table=Table(title, columns), folded=True)

    def _points(self, index: int) -> Section:
        given, rows = (
            self.document["loads"][index],
            [at for at, each in enumerate(self.column("load")) if each == index],
        )
        steps = [self.steps[at] for at in rows]
        absolute, relative = (
            [every[at] for at in rows] for every in (self.expanded("fitted"), self.expanded())
        )

        def column(label: Any, symbol: str, unit: str, key: str, count: int) -> Column:
            return Column(label, symbol, unit, [digits(step[key], count) for step in steps])

        found = [
            fixed(step["sensitivity"], each.decimals + 1) for step, each in zip(steps, absolute, strict=True)
        ]
        columns = [
            Column(_("Frequency"), "f", "Hz", [entered(step["frequency"]) for step in steps]),
            column(_("Acceleration"), "a", "m/s²", "acceleration", 5),
            column(_("Force"), "F", "N", "force_amplitude", 5),
            Column(_("Signal"), "U_f", self.reading_unit, [digits(each, 6) for each in given["signal"]]),
            Column(_("Measured"), "S", self.unit, found),
            *stated(_("Sensitivity"), "S_f", self.unit, [step["fitted"] for step in steps], absolute),
            Column(_("Uncertainty"), "W", "%", relative),
        ]
        if isinstance(given.get("k_corr"), list):
            columns.insert(
                1, Column(_("Correction factor"), "K_corr", "", [entered(each) for each in given["k_corr"]])
            )
        title = format_lazy(_("Points with {mass} kg"), mass=shown(given["mass"]))
        note = _("Amplitudes are peak values. The acceleration is the mean of the scan points, times K_corr.")
        return Section(
            "sensitivity", title, table=Table(title, columns), notes=[] if index else [note], folded=True
        )

    def contributions(self, *notes: Any) -> Section:
        columns = [self.force_column, self._masses(self.steps), *self.component_columns(self.steps)]
        title, table = _("Contributions to the uncertainty"), Table(_("Uncertainty budget"), columns)
        return Section(
            "contributions", title, table=table, notes=notes, folded=True, by_step=True, symbols_only=True
        )

    def step_inputs(self, index: int) -> list[tuple[str, Cell, str]]:
        step = self.steps[index]
        load = self.loads[step["load"]]
        return [
            ("m_t", entered(load["mass"]), "kg"),
            ("m_i", digits(self.result["head_mass"], 5), "kg"),
            ("a", digits(step["acceleration"], 6), "m/s²"),
            ("F", digits(step["force_amplitude"], 6), "N"),
            ("p_1", scientific(load["p1"], 7), self.unit),
            ("u_p1", scientific(load["p1_u"], 4), self.unit),
            ("p_2", scientific(load["p2"], 5), "s²"),
            ("u_p2", scientific(load["p2_u"], 4), "s²"),
            ("ρ", fixed(load["correlation"], 4), ""),
        ]

    def complete_result(self, index: int) -> str:
        step = self.steps[index]
        beside = uncertainty(step["expanded"], step["fitted"] * step["cmc_pct"] / 100)
        return f"S = ({measured(step['fitted'], beside)} ± {beside}) {self.unit}"
