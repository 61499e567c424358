"""The command line. Commands import what they need when they run, so that each starts quickly."""

import sys
import warnings
from collections.abc import Callable
from typing import Any

import typer

from reroot import __version__, files
from reroot.cli import data, one_method, orders, package, running
from reroot.cli.encoding import allow_any_encoding
from reroot.cli.flags import WithSwitches
from reroot.errors import RerootError, RerootWarning, as_flag, spelled
from reroot.pipeline.launch.invocation import runnable

app = typer.Typer(
    help="Unit-root and stationarity tests, and a scored replication of five papers on them.",
    epilog="Examples: 'reroot run --quick', 'reroot test adf gdp.csv --log --trend ct'.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
_COMMANDS: list[Callable[..., None]] = [
    *(running.run, running.update, running.diff, running.verify, running.init),
    *(package.package, one_method.test, one_method.windows, orders.order, one_method.half_life),
]
for command in _COMMANDS:
    app.command(cls=WithSwitches)(command)
app.add_typer(data.app, name="data")


@app.callback(invoke_without_command=True)
def _version(version: bool = typer.Option(False, "--version", help="Print the version.")) -> None:
    if version:
        print(f"reroot {__version__}")
        raise typer.Exit


def main(arguments: list[str] | None = None) -> None:
    """Run a command. A user's mistake gives a short message and exit status 2."""
    allow_any_encoding()
    with warnings.catch_warnings():
        warnings.simplefilter("always", RerootWarning)
        warnings.showwarning = _show_warning
        try:
            with files.explaining_lack_of_room():
                app(arguments, prog_name="reroot")
        except RerootError as error:
            _refuse(error.spelled(as_flag))
        except OSError as error:
            _refuse(
                f"{error.filename or 'a file'}: {error.strerror}. Check the path and its rights."
            )


def _refuse(message: str) -> None:
    print(f"Error: {runnable(message)}", file=sys.stderr)
    sys.exit(2)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    text = message.args[0] if isinstance(message, RerootWarning) else str(message)
    print(f"Warning: {runnable(spelled(text, as_flag))}", file=sys.stderr)
