"""The options that several commands share."""

from typing import Annotated

import typer

from canact.language import Language

Force = Annotated[bool, typer.Option("--force", help="Replace the output if it exists.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Lang = Annotated[Language, typer.Option("--lang", help="The workbook's language.")]
