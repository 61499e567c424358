"""Turn a user's names into ids that are safe in paths, LaTeX labels and addresses."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import Any

from reroot.errors import RerootError, as_key, option
from reroot.schema import as_text

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}")


def slug(text: str) -> str:
    """Write a text in lower-case ASCII, with _ for spaces and punctuation."""
    letters = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9_-]+", "_", letters).strip("_-") or f"x{text.encode().hex()[:24]}"


def ids(names: Iterable[str]) -> dict[str, str]:
    """Give each name its slug. Where several share one, all but the plainest get a digest too.

    >>> ids(["Δgdp", "gdp", "Δcpi"])
    {'Δgdp': 'gdp_2c55c8', 'gdp': 'gdp', 'Δcpi': 'cpi'}
    """
    sharing = defaultdict(list)
    for name in names:
        sharing[slug(name)].append(name)
    found = {}
    for short, group in sharing.items():
        plainest = min(group, key=lambda name: (name != short, not name.isascii(), name))
        for name in group:
            digest = hashlib.sha256(name.encode()).hexdigest()[:6]
            found[name] = short if name == plainest else f"{short}_{digest}"
    return found


def checked_name(given: Any) -> str:
    """Return the `name` of a table, which becomes part of its files' names, or "" for none."""
    if given is None:
        return ""
    if not _NAME.fullmatch(name := str(as_text(given))) or name.endswith("_extended"):
        raise RerootError(
            option("name", name) + " cannot be part of a file's name.",
            "Use up to 60 letters from a to z, digits, _ and -. Start with a letter or a digit, "
            "and do not end in _extended.",
        )
    return name


def inside_folder(name: str) -> PurePosixPath:
    """Return the path of a file that a study names, which must lie in the working folder."""
    path = PurePosixPath(name)
    if path.is_absolute() or ".." in path.parts or name.startswith("~"):
        raise RerootError(
            f"{name} is outside the working folder, so a package could not hold it.",
            "Put it in that folder, and give its relative path.",
        )
    return path


@contextmanager
def at(place: object) -> Iterator[None]:
    """Name the file or key in which a refusal arises, and spell its options as a study's keys."""
    try:
        yield
    except RerootError as error:
        raise error.in_terms_of(as_key).at(place) from None
