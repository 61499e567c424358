r"""Give each cell a key, by which a paper or the study's text cites it as \reroot{KEY}.

A key is made of names and values. So it keeps its meaning when entries or values are inserted.
"""

import re
from collections.abc import Callable, Mapping

ANY_DATE = "DATE"
# Between double quotes, YAML takes \r for a carriage return.
_CITATION = re.compile(r"(?:\\r|\r)eroot\{([^{}]*)\}")
_UNSAFE = re.compile(r"[\\{}%#~^/]")  # in LaTeX, or as the separator of a key's parts


def key(study: str, bare: list[str], settings: Mapping[str, str], quantity: str) -> str:
    """Join the parts of a key, with the settings in alphabetical order.

    >>> key("gdp", ["main"], {"y": "real  wage", "lags": "2", "x": "50%"}, "stat")
    'gdp/main/lags=2/x=50(25)/y=real wage/stat'
    """
    parts = [study, *bare, *(f"{name}={value}" for name, value in sorted(settings.items()))]
    parts = [" ".join(part.split()) for part in (*parts, quantity)]
    return "/".join(_UNSAFE.sub(lambda found: f"({ord(found[0]):X})", part) for part in parts)


def in_any_window(key: str) -> str:
    """Take the window's date out of a key, since it cannot be checked before the run."""
    return re.sub(r"/window=[^/]*", f"/window={ANY_DATE}", key)


def filled(text: str, value: Callable[[str], str]) -> str:
    """Replace each citation in a text by `value(key)`. Equations get it in LaTeX's spelling."""

    def written(citation: re.Match[str]) -> str:
        number = value(" ".join(citation[1].split()))
        if text.count("$$", 0, citation.start()) % 2 == 0:
            return number
        number = number.replace("−", "-").replace("∞", r"\infty")
        return rf"\text{{{number}}}" if re.fullmatch(r"\d+[-Q].*|\[.*", number) else number

    return _CITATION.sub(written, text)
