"""Keep keys, the home folder and the user's name out of a package."""

import getpass
import os
import re
import warnings
from contextlib import suppress
from pathlib import Path

from reroot.data.providers import keys
from reroot.data.store import unpacking
from reroot.errors import RerootError, RerootWarning
from reroot.pipeline.provenance.contents import CODE, Members


def screen(members: Members) -> None:
    """Refuse a key or the home folder. A bare user name may be meant, so that is only named."""
    secrets = {f"the key in {name}": keys.get(name) for name in (keys.BLS, keys.FRED)}
    patterns = {what: re.escape(key.encode()) for what, key in secrets.items() if key}
    if len((home := Path.home()).parts) > 1:
        patterns["your home folder"] = (
            rb"(?<![\w.<])" + re.escape(os.fsencode(home)) + rb"(?![\w-])"
        )
    for what, pattern in patterns.items():
        if found := _holding(pattern, members):
            raise RerootError(
                f"The package would show {what}, in {', '.join(found)}.",
                "Take it out, or save a workbook's series as CSV; import and run again.",
            )
    with suppress(OSError, KeyError):  # a user without a name
        name = rb"\b" + re.escape(getpass.getuser().encode()) + rb"\b"
        found = _holding(name, members)
        # A name that reroot's own code holds, such as "root" or "user", is just a word.
        if found and not any(path.startswith(f"{CODE}/") for path in found):
            message = (
                f"Your user name stands in {', '.join(found)}. Take it out unless you mean it."
            )
            warnings.warn(message, RerootWarning, stacklevel=2)


def _holding(pattern: bytes, members: Members) -> list[str]:
    wanted = re.compile(pattern)
    return [
        name
        for name, content in members.items()
        if wanted.search(name.encode()) or unpacking.search(wanted, content)
    ]
