"""How numbers and p-values are written, in tables and in sentences."""

from collections.abc import Iterable

TINY = "<0.001"


def decimal(value: float, digits: int) -> str:
    """Round a number, and write it with a true minus sign."""
    return f"{value:z.{digits}f}".replace("-", "−").replace("inf", "∞")


def is_tiny(pvalue: float) -> bool:
    """Say whether three digits would show the p-value as zero."""
    return pvalue < 0.0005


def significant(pvalue: float) -> str:
    """Write a p-value to three significant digits. One that has underflowed gets a bound."""
    return f"{pvalue:.3g}" if pvalue >= 1e-300 else "<1e-10"


def p_equals(pvalue: float) -> str:
    """Write "p = 0.0123" for a sentence, or "p < 1e-10"."""
    shown = significant(pvalue)
    return f"p < {shown[1:]}" if shown.startswith("<") else f"p = {shown}"


def stars(pvalue: float, levels: Iterable[float]) -> str:
    """Return a star for each level at which the test rejects."""
    return "".join("*" for level in levels if pvalue <= level)
