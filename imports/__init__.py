"""This app takes many readings at once: a workbook for several runs, and old workbooks as history."""
