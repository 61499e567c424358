"""What reroot raises and warns with."""

from collections.abc import Iterable
from difflib import get_close_matches


class RerootError(ValueError):
    """A refusal. Its message names the cause and the remedy."""


class RerootWarning(UserWarning):
    """A result was computed, but there is a reason to distrust it."""


def suggestion(given: object, valid: Iterable[object]) -> str:
    """Return a sentence that names the valid word nearest to a misspelt one, and lists them all."""
    words = [str(word) for word in valid]
    nearest = get_close_matches(str(given).lower(), words, n=1, cutoff=0.5)
    listing = f"Choose from {', '.join(words)}."
    return f"Did you mean '{nearest[0]}'? {listing}" if nearest else listing
