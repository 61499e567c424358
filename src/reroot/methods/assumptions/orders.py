"""Doubts about an order of integration. Each has a word, which the table shows in its row."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from reroot.errors import Message, Option, joined
from reroot.methods.arguments.exclusion import advice_to_exclude, merged, windows_of
from reroot.methods.assumptions.doubts import Caution

_MOST_WINDOWS = 6  # that one warning asks to exclude from all series


class Doubt(NamedTuple):
    """The `reason` is a clause that names no series, so that several series can share it."""

    word: str
    reason: str
    remedy: str = ""


RAISED = Doubt(
    "MA",
    "the errors look like a negative moving average, which makes a unit root look stationary. "
    "The ADF test rejects with BIC's lags but not with MAIC's, so the order is given as 1",
)
MAY_BE_HIGHER = Doubt(
    "MA",
    "the errors look like a strong negative moving average, so it may be 1, although the ADF test "
    "also rejects with MAIC's lags",
)
_REPORT_BOTH = "Report both orders."
UNCONFIRMED = Doubt(
    "lags", "BIC's lags look too few, and with MAIC's it would be one higher", _REPORT_BOTH
)
_OUTVOTED = Doubt("dissent", "the three other tests agree on another order", _REPORT_BOTH)

# By the doubt of the level's ADF test. Its doubts about the lags are left out, since an order is
# put to MAIC's lags where they arise.
_OF_THE_LEVEL = {
    "explosive": Doubt("explosive", "the root is clearly above 1, so no order really applies"),
    "episode": Doubt("episode", "one extreme episode can decide the result"),
    "seasons": Doubt("seasons", "a seasonal pattern is not allowed for"),
    "trend": Doubt("trend", "the level rises or falls, and no trend is allowed for"),
    "shift": Doubt("shift", "a shift in the level makes a stationary series look integrated"),
    "variance": Doubt("variance", "the variance changes, which distorts the tables' p-values"),
    "approximation": Doubt("sample", "the tables' p-values are only approximate in this sample"),
}


def of_level(cautions: Iterable[Caution]) -> list[Doubt]:
    """Return the most important doubt that the level's ADF test raised, if there is one."""
    for caution in cautions:
        if doubt := _OF_THE_LEVEL.get(caution.doubt):
            return [doubt._replace(remedy=Message(*map(_for_each, Message(caution.remedy).parts)))]
    return []


def _for_each(part: str | Option) -> str | Option:
    """Turn a part of a remedy into one that suits a table, whose series need different terms."""
    if isinstance(part, Option) and part.name in ("trend", "seasonal"):
        return Option(part.name, "auto")
    return part


def of_dissent(other_orders: Mapping[str, int]) -> list[Doubt]:
    """Doubt an order if all three other tests agree on another. One or two often do by chance."""
    return [_OUTVOTED] if 3 in Counter(other_orders.values()).values() else []


def gathered(doubts: Mapping[str, Iterable[Doubt]]) -> list[Caution]:
    """Return one warning for each reason, which names all the series that it concerns."""
    by_reason: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for name, of_series in doubts.items():
        for word, reason, remedy in of_series:
            by_reason[word, reason][name] = remedy
    return [
        Caution(
            f"The order of {', '.join(remedies)} is in doubt ({word}): {reason}.",
            _remedy_for_all(remedies),
        )
        for (word, reason), remedies in by_reason.items()
    ]


def names_by(texts: Mapping[Any, str]) -> dict[str, list[str]]:
    """Group the names of series by their texts, with the commonest text first."""
    names = defaultdict(list)
    for name, each in texts.items():
        names[each].append(str(name))
    return dict(sorted(names.items(), key=lambda item: -len(item[1])))


def _remedy_for_all(remedies: Mapping[str, str]) -> str:
    """Return one remedy for several series. A table has one `exclude`, so windows are merged."""
    parts = (part for remedy in remedies.values() for part in Message(remedy).parts)
    given = (part.value for part in parts if isinstance(part, Option) and part.name == "exclude")
    windows = merged(window for value in given for window in windows_of(value))
    if len(windows) > _MOST_WINDOWS:
        return "The episodes differ between the series. Test one at a time to get its dates."
    if windows:
        return advice_to_exclude(windows)
    names = names_by(remedies)
    if len(names) == 1:
        return next(iter(names))
    return joined((f"For {', '.join(names[remedy])}: " + remedy for remedy in names), " ")
