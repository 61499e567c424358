"""Set the observations of one timeline against those of another."""

from dataclasses import dataclass

import numpy as np

from reroot.errors import RerootError
from reroot.timeline.grids import Clock, Days, Months, OpenDays
from reroot.timeline.line import INSTANT, Timeline, day_ends


def keys(
    lines: list[Timeline], *, any_closures: bool = False, any_weekday: bool = False
) -> list[np.ndarray] | None:
    """Number the observations so that those of one period agree, if the frequencies do."""
    first, grids = lines[0].grid, [line.grid for line in lines]
    if all(isinstance(grid, Clock) for grid in grids):
        _require_one_clock(lines)
        if any(grid.spacing(1) != first.spacing(1) for grid in grids):
            return None
        # Nanoseconds reach back only to 1677.
        unit = "ns" if any(line.index.unit == "ns" for line in lines) else "us"
        return [line.index.to_numpy(f"datetime64[{unit}]").view(np.int64) for line in lines]
    by_date = ("trading-day", "daily") if any_closures else ("trading-day",)
    if all(isinstance(grid, Days | OpenDays) and grid.spacing(1) in by_date for grid in grids):
        return [_days(line) for line in lines]
    if any_weekday and all(isinstance(grid, Days) and grid.step == 7 for grid in grids):
        return [(_days(line) + 3) // 7 for line in lines]  # weeks from Monday to Sunday
    offsets = [_offset(line, lines[0]) for line in lines]
    if None in offsets:
        return None
    return [line.ticks + offset for line, offset in zip(lines, offsets, strict=True)]


def _offset(line: Timeline, other: Timeline) -> int | None:
    """Return what turns a tick into the other timeline's for the same period, if they pair."""
    offset = line.grid.offset_to(other.grid)
    if offset is None and line.grid.spacing(1) == other.grid.spacing(1) == "weekly":
        # Where the day of release changes, two samples of one calendar differ in their usual day.
        _, rows, other_rows = np.intersect1d(_days(line), _days(other), return_indices=True)
        offsets = np.unique(other.ticks[other_rows] - line.ticks[rows])
        overlap = np.isin(line.ticks + offsets[0], other.ticks).sum() if len(offsets) == 1 else 0
        return int(offsets[0]) if 0 < overlap < 2 * len(rows) else None
    return offset


@dataclass(frozen=True)
class Availability:
    """When the values of a faster series are `known`, and the `limits` of a slower one's rows.

    Both are on one clock. A row may read the values with `opens` < known <= its limit.
    """

    fast: Timeline
    known: np.ndarray
    opens: np.datetime64 | int
    limits: np.ndarray

    @classmethod
    def of(cls, slow: Timeline, fast: Timeline) -> "Availability":
        opens = slow[:1].opens[0]
        if not _is_stamped(fast) or (slow.names_months and fast.names_months):
            return cls(fast, fast.closes, opens, slow.closes)
        if not _is_stamped(slow):
            return cls(fast, _known(fast, slow.zone), opens, slow.closes)
        if isinstance(slow.grid, Clock):
            _require_one_clock([slow, fast])
        if _is_timed(slow) and _is_timed(fast):
            zone = None if None in (slow.zone, fast.zone) else "UTC"
            limits, known = _on_clock(slow, zone), _on_clock(fast, zone)
            opens = limits[0] - (slow[:1].closes[0] - opens)
            return cls(fast, known + INSTANT, opens + INSTANT, limits + INSTANT)
        return cls(fast, _known(fast, slow.zone), opens, day_ends(slow.moments))

    @classmethod
    def by_position(cls, slow: Timeline, fast: Timeline, ratio: int) -> "Availability":
        return cls(fast, fast.ticks + 1, 0, (slow.ticks + 1) * ratio)

    @property
    def start(self) -> int:
        """Count how many values come before the first row."""
        return int(self.known.searchsorted(self.opens, "right"))

    @property
    def ends(self) -> np.ndarray:
        """Count how many values are known by each row's limit."""
        return self.known.searchsorted(self.limits, "right")

    def whole_rows(self, *, skip: bool) -> slice:
        """Return the rows by whose end the values have begun, up to the last that lacks none."""
        ends, fast = self.ends, self.fast
        first, stop = int(ends.searchsorted(self.start, "right")), len(ends)
        while stop > first:
            last = int(ends[stop - 1]) - 1
            if last + 1 < len(fast) and (skip or not fast.absent[last]):
                break
            wait = fast.due(last, 1) - fast[last : last + 1].closes[0] if fast.dated else 1
            due = self.known[last] + wait
            if self.limits[stop - 1] < due:
                break
            stop = min(stop - 1, int(self.limits.searchsorted(due)))
        return slice(first, max(first, stop))


def _is_stamped(line: Timeline) -> bool:
    """Say whether a stamp says when its value was known, as against naming a period of months."""
    return not isinstance(line.grid, Months) or line.grid.place in ("last", "within")


def _is_timed(line: Timeline) -> bool:
    midnights = line.moments.astype("datetime64[D]")
    return isinstance(line.grid, Clock) or bool((line.moments != midnights).any())


def _known(fast: Timeline, zone: object) -> np.ndarray:
    """Return when each value was known, in the slower series' zone if both have a zone."""
    if not _is_timed(fast):
        return day_ends(fast.moments)
    return np.maximum.accumulate(_on_clock(fast, zone)) + INSTANT


def _on_clock(line: Timeline, zone: object) -> np.ndarray:
    if zone is None or line.zone is None:
        return line.moments
    return line.stamps.tz_convert(zone).tz_localize(None).to_numpy().astype("datetime64[us]")


def _days(line: Timeline) -> np.ndarray:
    return line.moments.astype("datetime64[D]").astype(np.int64)


def _require_one_clock(lines: list[Timeline]) -> None:
    zones = {str(line.zone) for line in lines}
    if "None" in zones and zones - {"None", "UTC"}:
        raise RerootError(
            "Only one of the series has a time zone, so their hours cannot be matched.",
            "Give the other its zone with tz_localize.",
        )
