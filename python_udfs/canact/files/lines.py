"""Writing a long table to CSV or Parquet, a batch of lines at a time."""

import codecs
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.compute as pc

from canact.errors import CanactError
from canact.files.output import check_output, writing
from canact.language import _

SUFFIXES = (".csv", ".parquet")

# Text that a spreadsheet would take for a formula. French Excel also starts a cell at a semicolon.
_FORMULA = r'(^|[;\t\r\n])([\s"]*[=+\-@])'


def check_lines_file(path: Path, *, force: bool, inputs: Iterable[Path] = ()) -> None:
    """Refuse a name that is not .csv or .parquet, or a path that `check_output` refuses."""
    if path.suffix.lower() not in SUFFIXES:
        message = _(
            "{path} would be neither CSV nor Parquet; end its name in .csv or .parquet",
            path=path.name,
        )
        raise CanactError(message)
    check_output(path, force=force, inputs=inputs)


@contextmanager
def writing_lines(path: Path, schema: Any, *, force: bool) -> Iterator[Callable[[Any], None]]:
    """Open a CSV or Parquet file, and yield a function that appends an Arrow table to it.

    The file appears only if the block ends without an error. Each table is written in a thread
    while the caller prepares the next one.
    """
    with ExitStack() as stack:
        file = stack.enter_context(writing(path, force=force))
        if path.suffix.lower() == ".csv":
            write = _CsvLines(file).write
        else:
            from pyarrow.parquet import ParquetWriter

            # Dictionary encoding shrinks columns of labels, but only slows amounts and ids.
            labels = [field.name for field in schema if pa.types.is_dictionary(field.type)]
            parquet = ParquetWriter(file, schema, use_dictionary=labels, store_schema=False)
            write = stack.enter_context(parquet).write_table
        thread = stack.enter_context(ThreadPoolExecutor(1))
        pending: list[Future[None]] = []

        def write_batches(table: Any) -> None:
            for batch in table.to_batches() or [table]:  # an empty table still gives the headings
                write(pa.table(batch))

        def append(table: Any) -> None:
            while pending:
                pending.pop().result()
            pending.append(thread.submit(write_batches, table))

        yield append
        for last in pending:
            last.result()


class _CsvLines:
    """Writes Arrow tables to one CSV file, with a header before the first."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._started = file, False

    def write(self, table: Any) -> None:
        from pyarrow import csv

        columns = [_as_text(column.combine_chunks()) for column in table.columns]
        if not self._started and not all(map(_is_ascii, columns)):
            self._file.write(codecs.BOM_UTF8)  # without it, Excel garbles accents
        options = csv.WriteOptions(include_header=not self._started, batch_size=8192)
        csv.write_csv(pa.table(columns, table.column_names), self._file, options)
        self._started = True


def _as_text(column: Any) -> Any:
    """Put an apostrophe before any text that a spreadsheet would take for a formula."""
    if pa.types.is_dictionary(column.type):
        return _as_text(column.dictionary).take(column.indices)
    if column.type != pa.string() or not pc.any(pc.match_substring_regex(column, _FORMULA)).as_py():
        return column
    return pc.replace_substring_regex(column, _FORMULA, r"\1'\2")


def _is_ascii(column: Any) -> bool:
    return column.type != pa.string() or pc.all(pc.string_is_ascii(column)).as_py() is not False
