"""The functions that the add-in calls through xlwings. Run with a class id, it starts the server.

These functions have no annotations, because xlwings would act on them. Each answers with one row.
"""

import inspect
import sys
from collections.abc import Callable
from typing import Any

import xlwings

from canact.hosts.excel import rate_blocks
from canact.hosts.excel.protocol import from_com, to_reply
from canact.hosts.excel.recorded_rates import question_about
from canact.hosts.excel.synced_folders import local_path, synced_folders
from canact.language import Language, in_language
from canact.udfs.calling import call_on_grids
from canact.udfs.catalogue import Function, functions


def expose(compute: Callable[..., list[list[Any]]]) -> Any:
    """Register a function with xlwings, with no conversion either way."""
    exposed = xlwings.func(compute)
    for name in inspect.signature(compute).parameters:
        exposed = xlwings.arg(name, "raw")(exposed)
    return xlwings.ret("raw")(exposed)


@expose
def calculate(language, name, arguments, whole_columns):  # type: ignore[no-untyped-def]
    """Call a spreadsheet function. Returns its reply, then the stamp of the rates in use."""
    # read first, so that a scale imported during the call is noticed
    stamp = rate_blocks.rates_stamp()
    grids = [from_com(argument) for argument in arguments or ()]
    places = [int(place) for place in (whole_columns or "").split()]
    with in_language(Language(language)):
        return [[*to_reply(call_on_grids(name, grids, whole_columns=places)), stamp]]


@expose
def rate_block(name, arguments):  # type: ignore[no-untyped-def]
    """Return the stamp of the rates in use, then the block of rates for these arguments."""
    grids = [from_com(argument) for argument in arguments]
    return [[rate_blocks.rates_stamp(), *rate_blocks.rate_block(name, grids)]]


@expose
def rates_stamp():  # type: ignore[no-untyped-def]
    return [[rate_blocks.rates_stamp()]]


@expose
def rates_question(language, workbook, line):  # type: ignore[no-untyped-def]
    return [[question_about(workbook, str(line))(Language(language))]]


@expose
def local_paths(chosen):  # type: ignore[no-untyped-def]
    """Turn web addresses, one to a line, into paths. Returns empty text if any has none."""
    paths = [local_path(address, synced_folders()) for address in chosen.split("\n")]
    return [["\n".join(map(str, paths)) if all(paths) else ""]]


@expose
def why_start(language, sheet, formula):  # type: ignore[no-untyped-def]
    from canact.hosts import why  # it loads openpyxl, for which no other cell should wait

    with in_language(Language(language)):
        return [list(why.start(sheet, formula))]


@expose
def why_resume(language, ticket, seen):  # type: ignore[no-untyped-def]
    from canact.hosts import why

    if seen:
        sheet, address, values, formula, block = seen
        seen = why.Seen(sheet, address, from_com(values), formula or "", block or "")
    with in_language(Language(language)):
        return [list(why.resume(ticket, seen or None))]


def _under_its_own_name(function: Function) -> Any:
    """Expose a spreadsheet function under its own name, which is how the 0.1 add-in calls it."""

    def entry_point(*arguments):  # type: ignore[no-untyped-def]
        return [to_reply(call_on_grids(function.name, [from_com(a) for a in arguments]))]

    entry_point.__name__, entry_point.__doc__ = function.name, function.summary.en
    return expose(entry_point)


globals().update({function.name: _under_its_own_name(function) for function in functions()})

if __name__ == "__main__":
    xlwings.serve(sys.argv[1])
