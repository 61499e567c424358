"""Months, quarters and half-years in words. The names come from Babel, which loads when needed."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache

# In these, any three letters or more name a month, as their writers abbreviate freely.
_ABBREVIATING = ("en", "de", "de_AT", "fr", "it", "es", "pt")
# Croatian is left out: its "listopad" is October, and the Polish and Czech one November.
_LANGUAGES = (
    *_ABBREVIATING,
    *("ar", "bg", "ca", "cs", "da", "el", "et", "fi", "he", "hu", "id", "ja", "ko", "lt", "lv"),
    *("nb", "nl", "pl", "ro", "ru", "sk", "sl", "sv", "tr", "uk", "vi", "zh", "zh_Hant"),
)
_OTHER_NAMES = {"maerz": "M3", "mrz": "M3", "setiembre": "M9"}
_OTHER_QUARTER_WORDS = ("qtr", "tri", "trimester", "vierteljahr", "vj", "kw", "kv", "季")
_HALF_WORDS = ("h", "s", "half", "sem", "semester", "semestre", "halbjahr", "hj")
_YEARLY = re.compile(
    r"m13|q05|s03|annual(average|avg|total)?|year|total|jahr(esdurchschnitt)?|annee|anno|ano"
)
_ROMAN = {"i": "Q1", "ii": "Q2", "iii": "Q3", "iv": "Q4"}
_NUMBERED_QUARTERS = {"1-3": "Q1", "4-6": "Q2", "7-9": "Q3", "10-12": "Q4"}  # as in Japan
_ORDINALS = (
    re.compile(r"0?1|i|first|premier|prim(o|er|ero|eiro)|e?erste[sr]?"),
    re.compile(r"0?2|ii|second[eo]?|deuxieme|segundo|zweite[sr]?|tweede"),
    re.compile(r"0?3|iii|third|troisieme|terzo|terc(er|ero|eiro)|dritte[sr]?|derde"),
    re.compile(r"0?4|iv|fourth|quatrieme|[cq]uarto|vier[dt]e[sr]?"),
)


def fold(name: str) -> str:
    """Reduce a name to its letters and digits, in lower case and without accents."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name.casefold()))


@lru_cache(maxsize=2**12)
def period_suffix(label: str) -> str | None:
    """Turn the name of a part of the year into what follows the year.

    >>> [period_suffix(label) for label in ("févr.", "3. Quartal", "Oct-Dec", "S2", "rate")]
    ['M2', 'Q3', 'Q4', 'H2', None]
    """
    if len(label) > 30 or re.search(r"\d{3}|\d[,;]", label):
        return None
    if not re.search(r"[^\W\d_]", label):
        return _NUMBERED_QUARTERS.get(label.replace(" ", "").removesuffix("."))
    name = fold(label).lstrip("0").removesuffix("份")
    if match := re.fullmatch(r"m(0?[1-9]|1[0-2])|[qt](0?[1-4])", name):
        return f"M{int(match[1])}" if match[1] else f"Q{int(match[2])}"
    # English comes first, since the other languages take a while to load.
    known = _ROMAN.get(name) or _names(("en",)).get(name) or _names(_LANGUAGES).get(name)
    return known or _three_months(label) or _numbered(label)


def is_yearly_figure(label: str) -> bool:
    """Say whether the label marks the year's own figure among its months or quarters."""
    return _YEARLY.fullmatch(fold(label)) is not None


@lru_cache(maxsize=2**8)
def unit_letter(heading: str) -> str | None:
    """Return M, Q, H or W for the word for a month, a quarter, a half-year or a week."""
    from babel.units import format_unit

    name = fold(heading)
    if len(name) < 2 and name.isascii():
        return None
    if name in _HALF_WORDS:
        return "H"
    for letter, unit in (("M", "duration-month"), ("W", "duration-week")):
        if any(name in _words(format_unit(1, unit, locale=one)) for one in _LANGUAGES):
            return letter
    return "Q" if len(name) > 3 and name in _quarter_words() else None


def _three_months(label: str) -> str | None:
    """Read "Jan-Mar" and "1-3月期"."""
    ends = re.split(r" ?[-–~～] ?| to ", label.removesuffix("期"))
    if len(ends) != 2:
        return None
    names = _names(_LANGUAGES)
    first = names.get(fold(f"{ends[0]}月" if ends[0].isdecimal() else ends[0]), "")
    quarters = {(f"M{3 * k - 2}", f"M{3 * k}"): f"Q{k}" for k in range(1, 5)}
    return quarters.get((first, names.get(fold(ends[1]), "")))


def _numbered(label: str) -> str | None:
    """Read a number beside the word for a quarter or a half: "1er trim.", "II kwartał"."""
    words = _words(label)
    counted = [(w, k) for w in words for k, said in enumerate(_ORDINALS, 1) if said.fullmatch(w)]
    if len(counted) != 1:
        return None
    ((ordinal, count),) = counted
    rest = [word for word in words if word != ordinal]
    for letter, nouns, most in (("H", _HALF_WORDS, 2), ("Q", _quarter_words(), 4)):
        endings = [word for word in rest if word not in nouns]  # the "st" of "1st"
        if len(endings) < len(rest) and re.fullmatch(r"\D{0,3}", "".join(endings)):
            return f"{letter}{count}" if count <= most else None
    return None


def _words(text: str) -> list[str]:
    return [fold(word) for word in re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFC", text))]


@cache
def _names(languages: tuple[str, ...]) -> dict[str, str]:
    """Return the suffix for each name that means the same in all the languages that have it."""
    whole: dict[str, set[str]] = defaultdict(set)
    starts: dict[str, set[str]] = defaultdict(set)
    for language in languages:
        for letter, kind in (("M", "months"), ("Q", "quarters")):
            for names in _forms(language, kind):
                for count, name in names.items():
                    whole[name := fold(name)].add(f"{letter}{count}")
                    if letter == "M" and language in _ABBREVIATING:
                        for length in range(3, len(name)):
                            starts[name[:length]].add(f"M{count}")
    meanings = (starts | whole).items()
    return {name: min(found) for name, found in meanings if len(found) == 1} | _OTHER_NAMES


@cache
def _quarter_words() -> frozenset[str]:
    shared = (
        set.intersection(*(set(_words(name)) for name in names.values()))
        for language in _LANGUAGES
        for names in _forms(language, "quarters")
    )
    return frozenset(max(sorted(words), key=len) for words in shared if words).union(
        _OTHER_QUARTER_WORDS
    )


def _forms(language: str, kind: str) -> Iterator[dict[int, str]]:
    from babel import Locale

    forms = getattr(Locale.parse(language), kind)
    for context in ("format", "stand-alone"):
        for width in ("wide", "abbreviated"):
            yield dict(forms[context][width])
