"""Turn a user's names into ids that are safe in paths, LaTeX labels and addresses."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable


def slug(text: str) -> str:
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
