"""This resource fills several runs from the tables of one workbook."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from calibrations.api.files import ChangeSerializer, SuspectCellSerializer
from calibrations.api.receiving import file_refused, mass_as_force_field, uploaded
from calibrations.models import Calibration, Run
from imports.models import HeldWorkbook
from imports.services.workbooks import Distribution, Entry
from laboratory.api.base import Resource, actor
from laboratory.api.serializers import Strict
from laboratory.errors import StaleVersion, invalid
from worksheets import Options
from worksheets.numbers import DECIMAL_SIGNS

SKIP = "skip"


class WorkbookSerializer(Strict):
    file = serializers.FileField(help_text="CSV, TSV, text, XLSX, XLS or ODS. Over 10 MB answers 413.")
    calibration = serializers.PrimaryKeyRelatedField(
        queryset=Calibration.objects.all(),
        default=None,
        help_text="Left out, each table must name its serial number.",
    )
    runs = serializers.ListField(
        child=serializers.RegexField(rf"^({SKIP}|[0-9]{{1,18}}(:[0-9]{{1,10}})?)$"),
        default=list,
        help_text="For each table: a run's id, id:version, or skip. Left out, the proposed runs are taken.",
    )
    decimal_sign = serializers.ChoiceField(
        DECIMAL_SIGNS, default="", allow_blank=True, help_text="If the file leaves it open."
    )
    mass_as_force = mass_as_force_field()
    dry_run = serializers.BooleanField(
        default=False, help_text="Answer 200 with the tables, and store nothing."
    )
    discard = serializers.BooleanField(
        default=False, help_text="Let stored readings go that their table has nothing for."
    )


class WorkbookTableSerializer(serializers.Serializer):
    title = serializers.CharField(help_text="Its first cell, and the line above it.")
    direction = serializers.CharField(help_text="The direction of force that it names, or empty.")
    run = serializers.IntegerField(allow_null=True)
    version = serializers.IntegerField(allow_null=True, help_text="The run's.")
    problems = serializers.ListField(child=serializers.CharField(), help_text="Why the run cannot take it.")
    changes = ChangeSerializer(many=True, help_text="Stored readings that are replaced or removed.")
    suspects = SuspectCellSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())


class WorkbookImportSerializer(serializers.Serializer):
    tables = WorkbookTableSerializer(many=True)


class Workbooks(Resource):
    serializer_class = WorkbookSerializer
    parser_classes = [MultiPartParser]

    @extend_schema(responses={200: WorkbookImportSerializer, 201: WorkbookImportSerializer})
    def create(self, request: Request) -> Response:
        """Replace the readings of several runs by the tables of one file: of all of them, or of none."""
        given = uploaded(WorkbookSerializer, request)
        file = given["file"]
        with file_refused():
            workbook = HeldWorkbook(name=file.name, content=file.read(), calibration=given["calibration"])
            distribution = Distribution(actor(request), workbook)
        runs = _named(distribution, given["runs"]) or [entry.match.run for entry in distribution.entries]
        distribution.choose(runs, Options(given["decimal_sign"], mass_as_force=tuple(given["mass_as_force"])))
        versions = {run.pk: run.version for run in runs if run}
        if not given["dry_run"]:
            if not given["runs"] and None in runs:
                message = _(
                    "The table %(title)s fits no single open run. Name a run for each table, or skip it."
                )
                unclear = (each for each in enumerate(distribution.entries) if each[1].run is None)
                raise invalid((f"runs.{at}", message % {"title": entry.table.title}) for at, entry in unclear)
            versions = {run.pk: run.version for run in distribution.take_over(discard_lost=given["discard"])}
        tables = [_table(entry, versions) for entry in distribution.entries]
        return Response(WorkbookImportSerializer({"tables": tables}).data, 200 if given["dry_run"] else 201)


def _named(distribution: Distribution, texts: list[str]) -> list[Run | None]:
    """Return the runs that the field `runs` names, with None for a table that is skipped."""
    if texts and len(texts) != len(distribution.entries):
        message = _("The file has %(count)s tables. Name a run for each, or skip it.")
        raise invalid([("runs", message % {"count": len(distribution.entries)})])
    known = {str(run.pk): run for run in distribution.runs}
    named = []
    for at, text in enumerate(texts):
        key, _colon, version = text.partition(":")
        if (run := known.get(key)) is None and key != SKIP:
            raise invalid([(f"runs.{at}", _("This is no open run that the file can fill."))])
        if run and version and int(version) != run.version:
            raise StaleVersion(run.version)
        named.append(run)
    return named


def _table(entry: Entry, versions: dict[int, int]) -> dict[str, Any]:
    return {
        "title": entry.table.title,
        "direction": entry.table.direction,
        "run": entry.run and entry.run.pk,
        "version": entry.run and versions[entry.run.pk],
        "problems": entry.problems,
        **{name: getattr(entry.proposal, name, []) for name in ("changes", "suspects", "notes")},
    }
