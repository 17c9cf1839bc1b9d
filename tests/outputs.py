"""Reading what the product hands out: PDFs, workbooks, CSV files, QR codes and a command's output."""

import csv
import io

import zxingcpp
from django.core.management import call_command
from PIL import Image
from pypdf import PdfReader
from python_calamine import CalamineWorkbook


def pdf_pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def pdf_text(pdf):
    return " ".join(pdf_pages(pdf))


def sheets(workbook):
    """The rows of each sheet, by its name."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    return {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def qr_text(picture):
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(picture)))
    return code.text


def output_of(command, *arguments, **options):
    """Of a command of manage.py, run in this process."""
    call_command(command, *arguments, stdout=(output := io.StringIO()), stderr=io.StringIO(), **options)
    return output.getvalue()
