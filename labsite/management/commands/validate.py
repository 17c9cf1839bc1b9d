from argparse import ArgumentParser
from collections.abc import Iterator
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import override

from labsite.validation import Case, validation_report


class Command(BaseCommand):
    help = "Run the published examples on this installation, and write the validation report as Markdown."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--all", action="store_true", help="list every value of the derived cases too")

    @override("en")
    def handle(self, *args: Any, **options: Any) -> None:
        report = validation_report()
        lines = ["# Software validation (ISO/IEC 17025, 7.11)", "", f"- Time: {report.at:%Y-%m-%d %H:%M %Z}"]
        lines += [f"- {name}: {version}" for name, version in report.versions.items()]
        for case in report.cases:
            lines += _section(case, options["all"])
        lines += ["", f"Values compared: {report.count}. Outside their tolerance: {report.failures}."]
        self.stdout.write("\n".join(lines))
        if not report.passed:
            raise CommandError("This installation has not passed.")


def _section(case: Case, in_full: bool) -> Iterator[str]:
    """Yield a case's lines of Markdown. A derived case lists only its failures, unless `in_full`."""
    origin = "Published" if case.published else "Worked out apart from this software"
    yield from ("", f"## {case.name}", "", f"{origin}: {case.source}.")
    yield f"Values: {len(case.comparisons)}. Failed: {case.failures}."
    if listed := [each for each in case.comparisons if in_full or case.published or not each.passed]:
        head = "Printed" if case.published else "Expected"
        yield from ("", f"| Field | {head} | Computed | Tolerance | Result |", "|---|---|---|---|---|")
        for each in listed:
            yield f"| {each.field} | {' | '.join(each.row)} | {'pass' if each.passed else 'FAIL'} |"
