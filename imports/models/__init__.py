from imports.models.history import HistoryImport, ImportedFile, Outcome
from imports.models.workbook import HeldWorkbook

__all__ = ["HeldWorkbook", "HistoryImport", "ImportedFile", "Outcome"]
