"""Formats that reroot knows and does not read. A refusal that names one shows the way on."""

import re

from reroot.errors import RerootError

_SIGNS = {
    "a PDF document": rb"%PDF-",
    "a Parquet file": rb"PAR1",
    "a Feather or Arrow file": rb"ARROW1|FEA1",
    "a MATLAB file": rb"MATLAB \d\.\d MAT-file",
    "an HDF5 or netCDF file": rb"\x89HDF|CDF[\x01\x02\x05]",
    "a SAS data set": rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB",
    "an SPSS file": rb"\$FL[23]",
    "an EViews workfile": rb"New MicroTSP Workfile|EViews File",
    "an SQLite database": rb"SQLite format 3",
    "an Access database": rb"\x00\x01\x00\x00Standard (Jet|ACE)",
    "a NumPy array": rb"\x93NUMPY|PK\x03\x04.{26}[^\x00]{1,100}\.npy",
    "a Python pickle": rb"\x80[\x02-\x05]",
    "a 7z archive": rb"7z\xbc\xaf",
    "a RAR archive": rb"Rar!\x1a",
    "a Zstandard archive": rb"\x28\xb5\x2f\xfd",
    "a tar archive": rb".{257}ustar",
    "a picture": rb"\x89PNG|\xff\xd8\xff|GIF8[79]a",
    "a binary Excel workbook (xlsb)": rb"PK\x03\x04.*xl/workbook\.bin",
    "a Word document": rb"PK\x03\x04.*word/document\.xml|\{\\rtf",
    "a Numbers spreadsheet": rb"PK\x03\x04.*Index/Document\.iwa",
    "a PC-Axis file": rb'(\xef\xbb\xbf)?(CHARSET|AXIS-VERSION)="',
    # These keep their dates apart from their values, which would pass for an undated series.
    "a gretl data file": rb".{0,200}<gretldata|gretl-purebin",
    "JSON-stat": rb'\s*\{(?=.*"dimension"\s*:\s*\{)(?=.*"category"\s*:)(?=.*"value"\s*:)',
    "SDMX-JSON": rb'\s*\{.*"dataSets"\s*:\s*\[',
}


def refuse_known_format(content: bytes) -> None:
    for name, sign in _SIGNS.items():
        if re.match(sign, content, re.DOTALL):
            remedy = "Unpack it." if "archive" in name else "Save or download the table as CSV."
            raise RerootError(f"this is {name}, which reroot does not read.", remedy)
