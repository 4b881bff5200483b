"""The commands as the ribbon runs them: in the add-in's Python process, with no shell."""

import io
import re
from contextlib import redirect_stderr, redirect_stdout

from canact import cli
from canact.hosts.excel.server import expose


@expose
def run(arguments, options):  # type: ignore[no-untyped-def]  # xlwings would act on hints
    """The exit code and all that was printed. `options` is a line as the user typed it."""
    typed = [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|\S)+', options or "")]
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(output):
        code = cli.run([*arguments, *typed])
    return [[code, output.getvalue().strip()]]
