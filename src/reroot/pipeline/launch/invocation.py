"""Write commands in advice as the user must type them, even if reroot is not on the PATH."""

import shlex
import shutil
import sys
from pathlib import Path


def runnable(advice: str) -> str:
    """Put the path of the running program in each quoted command. Use it for the terminal only."""
    return advice.replace("'reroot ", f"'{program()} ")


def program() -> str:
    script = Path(sys.executable).with_name("reroot")
    found = shutil.which("reroot")
    if not script.is_file():  # as after `pip install --user`, or on Windows
        return "reroot" if found else f"{_typed(Path(sys.executable))} -m reroot"
    return "reroot" if found and script.samefile(found) else _typed(script)


def _typed(path: Path) -> str:
    if path.is_relative_to(Path.cwd()) and path.parent != Path.cwd():
        path = path.relative_to(Path.cwd())
    # The command stands in single quotes already.
    return str(path) if shlex.quote(str(path)) == str(path) else f'"{path}"'
