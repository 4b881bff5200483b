"""Rows from CSV and TSV files, whatever their encoding."""

import codecs
import csv
import re
from collections.abc import Iterator
from pathlib import Path

from canact.errors import CanactError

DELIMITERS = ",;\t|"

_ACCENT_IN_UTF8 = re.compile(rb"\xc3[\x80-\xbf]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class UnclosedQuoteError(CanactError):
    """Under the file's own delimiter, a fault. Under another, only a sign of the wrong one."""


def detect_encoding(path: Path) -> str:
    """What the file marks; else UTF-16 if it looks so, UTF-8 if it all is, or Windows-1252."""
    with path.open("rb") as file:
        block = file.read(2**20)
        for mark, encoding in _MARKS:
            if block.startswith(mark):
                return encoding
        if block.count(0) > len(block) // 4:
            return "utf-16-le" if block[1::2].count(0) > block[::2].count(0) else "utf-16-be"
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            while block:
                decoder.decode(block)
                block = file.read(2**20)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            file.seek(0)
            # Read as Windows-1252, accents in UTF-8 would split one product into two.
            if any(_ACCENT_IN_UTF8.search(line) for line in file):
                raise CanactError(
                    f"{path.name} mixes UTF-8 with another encoding; save it as CSV UTF-8"
                ) from None
            return "cp1252"
    return "utf-8"


def text_rows(path: Path, encoding: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of its first line."""
    line = 1
    with path.open(encoding=encoding, newline="") as file:
        reader = csv.reader(file, delimiter=delimiter, skipinitialspace=True)
        try:
            for cells in reader:
                # A quote left open swallows the rows after it, which would vanish in silence.
                if reader.line_num > line and _holds_a_row(cells, delimiter):
                    raise csv.Error
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            raise UnclosedQuoteError(
                f'{path.name}, row {line}: a quotation mark (") is not closed, or a value is far '
                "too long; mend that row"
            ) from error
        except UnicodeError as error:
            raise CanactError(
                f"{path.name} is not text in UTF-8, UTF-16 or Windows-1252; save it as CSV UTF-8"
            ) from error


def _holds_a_row(cells: list[str], delimiter: str) -> bool:
    least = max(len(cells) - 1, 1)
    return any(line.count(delimiter) >= least for cell in cells for line in cell.splitlines()[1:])
