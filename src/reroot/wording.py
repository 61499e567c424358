"""Lists, counts and capitals in the sentences of messages and reports."""

from collections.abc import Iterable, Sequence


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """Join words as in a sentence.

    >>> listed("abc"), listed("ab", "or"), listed("a"), listed("")
    ('a, b and c', 'a or b', 'a', '')
    """
    *others, last = list(words) or [""]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def few(names: Sequence[str], most: int) -> str:
    """List names, and count those beyond the first `most` if there are several.

    >>> few("abc", 2), few("abcd", 2)
    ('a, b and c', 'a, b and 2 more')
    """
    if len(names) <= most + 1:
        return listed(names)
    return ", ".join(names[:most]) + and_more(len(names) - most)


def and_more(left_out: int) -> str:
    """Return the end of a list that was cut short, or "" if nothing was left out.

    >>> and_more(4), and_more(0), and_more(-2)
    (' and 4 more', '', '')
    """
    return f" and {left_out} more" if left_out > 0 else ""


def counted(count: int, noun: str) -> str:
    """Count a noun whose plural is regular.

    >>> counted(1, "table"), counted(1200, "value")
    ('1 table', '1,200 values')
    """
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def capitalised(text: str) -> str:
    """Begin a text with a capital. Unlike `str.capitalize`, this leaves the rest as it is.

    >>> capitalised("the ADF test")
    'The ADF test'
    """
    return text[:1].upper() + text[1:]
