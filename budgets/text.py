"""This module writes a report as plain text, for the command line."""

from budgets.section import ReportSummary
from laboratory.tabular import Column, Table
from laboratory.wording import finding_text


def as_text(report: ReportSummary) -> str:
    details = (fact for each in getattr(report, "sections", ()) for fact in each.all_facts)
    summary = [f"{label}: {value} {unit}".rstrip() for label, value, unit in (*report.summary(), *details)]
    findings = [f"! {finding_text(each)}" for each in report.result["findings"]]
    parts = ["\n".join(summary), *map(_table, report.main_tables()), "\n".join(findings)]
    return "\n\n".join(filter(None, parts))


def _table(table: Table) -> str:
    columns = [_column(column) for column in table.columns]
    rows = ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join([str(table.title), *rows, *(f"{each.sign} {each.meaning}" for each in table.footnotes)])


def _column(column: Column) -> list[str]:
    texts = [column.symbol or str(column.label), column.unit]
    signs = column.signs()
    for cell, filler, sign in zip(column.cells, column.fillers(), signs, strict=True):
        texts.append("–" if cell is None else str(cell) + sign.ljust(len(filler) + any(signs)))
    width = max(map(len, texts))
    return [text.rjust(width) if column.numeric else text.ljust(width) for text in texts]
