"""The filter's rules, applied in turn to the rows that are left."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from copy import copy

import numpy as np
import pandas as pd

from shiplib._result import Floats
from shiplib.fleet import faults
from shiplib.fleet.blocks import Blocks, true_wind
from shiplib.fleet.channels import ANGLES, CHANNELS, MEASURED
from shiplib.fleet.faults import UNDER_WAY, Integers, Mask
from shiplib.water import G

# Loggers round, so a difference of exactly the limit is common. Floating point must not decide it.
_EDGE = 1e-9
DRAUGHTS = ("draught_fore", "draught_aft")
_WATER, _GROUND = "speed_through_water", "speed_over_ground"


class Sieve:
    """A log in order of ship and time, the positions of the rows still in, and the tally."""

    def __init__(self, log: pd.DataFrame, block_seconds: float) -> None:
        time, ship = _clock_and_ship(log)
        order = faults.time_order(ship, time)
        self.log = log if order is None else log.take(order)
        self.time, self.ship = (time, ship) if order is None else (time[order], ship[order])
        self.values = _channels(self.log)
        tick = self.time // round(block_seconds * faults.MICROSECONDS)
        self.block = np.cumsum(faults.changes(self.ship, tick), dtype=np.int32)
        self.rows = np.arange(len(log))
        self.funnel = {"all rows": len(log)}
        self.skipped: list[str] = []
        self.doubts: list[str] = []
        self.notes: list[str] = []
        self.wind_scale = 1.0
        self.voyage = np.zeros(0, int)

    def branch(self) -> "Sieve":
        """A copy to go on sifting, which leaves this one as it is."""
        other = copy(self)
        other.funnel, other.notes = dict(self.funnel), list(self.notes)
        other.skipped, other.doubts = [], []
        return other

    def __getitem__(self, name: str) -> Floats:
        whole = self.values[name]
        return whole if len(self.rows) == len(whole) else whole[self.rows]

    def blocks(self) -> Blocks:
        return Blocks(self.block[self.rows])

    def apply(self, rule: str, needs: tuple[str, ...], passes: Callable[..., Mask]) -> None:
        """Keep the rows for which `passes`, given the channels it `needs`, is true."""
        if not self.has(rule, *needs):
            return
        if len(self.rows):
            self.rows = self.rows[passes(*(self[name] for name in needs))]
        self.funnel[rule] = len(self.rows)

    def has(self, rule: str, *needs: str) -> bool:
        if absent := [name for name in needs if name not in self.values]:
            self.skipped.append(f"{rule} (no {' or '.join(absent)})")
        return not absent

    def speed(self, preferred: str = _WATER) -> str:
        """The name of the `preferred` speed, or of the other if the log has only that."""
        return next(
            (name for name in (preferred, _WATER, _GROUND) if name in self.values), preferred
        )


def drop_faults(sieve: Sieve) -> None:
    sieve.apply("repeated times", (), lambda: faults.changes(sieve.ship, sieve.time))
    possible, lost = sieve.time != np.iinfo(np.int64).min, {}
    for name, values in sieve.values.items():
        good = (values >= CHANNELS[name].low) & (values <= CHANNELS[name].high)
        if name != "depth":
            possible &= good
            lost[name] = len(good) - np.count_nonzero(good)
        elif not good.all():
            sieve.values[name] = np.where(good, values, np.nan)
            sieve.notes.append(f"{np.sum(~good):,} rows have no sounding, and count as deep water")
    sieve.apply("missing values", (), lambda: possible[sieve.rows])
    if lost and 2 * max(lost.values()) > len(possible):
        worst = max(lost, key=lost.__getitem__)
        sieve.doubts.append(
            f"{worst} is missing or impossible in {lost[worst]:,} of {len(possible):,} rows; check"
            f" that it is in SI, or do without it by log.drop(columns={worst!r})"
        )
    frozen = faults.frozen_rows(sieve.values, sieve.ship, sieve.time)
    if frozen:
        sieve.apply(
            "frozen sensors", (), lambda: ~np.logical_or.reduce([*frozen.values()])[sieve.rows]
        )


def drop_outliers(sieve: Sieve) -> None:
    blocks = sieve.blocks()
    if len(sieve.rows) and np.median(blocks.counts) <= 2:
        sieve.doubts.append(
            "most blocks hold one or two rows, of which Chauvenet's rule can never reject any;"
            " for a log this coarse, try block_minutes=60"
        )

    def passes() -> Mask:
        outlier = np.zeros(len(sieve.rows), bool)
        # NumPy lets go of the interpreter, so channels overlap. More threads would cost memory.
        with ThreadPoolExecutor(2) as pool:
            for found in pool.map(lambda n: blocks.outliers(sieve[n], n in ANGLES), sieve.values):
                outlier |= found
        return ~outlier

    sieve.apply("Chauvenet outliers", (), passes)


def drop_draught_spikes(sieve: Sieve) -> None:
    """Chauvenet misses these in a coarse log, where each would also pass for a new voyage."""

    def passes(*draughts: Floats) -> Mask:
        sound = np.ones(len(sieve.rows), bool)
        for draught in draughts:
            step = np.diff(draught)
            jumps = np.flatnonzero(abs(step[:-1]) > 0.5)
            lone = jumps[abs(step[jumps] + step[jumps + 1]) < 0.2]
            span = sieve.time[sieve.rows[lone + 2]] - sieve.time[sieve.rows[lone]]
            sound[lone[abs(span) <= 6 * faults.HOUR] + 1] = False
        return sound

    if set(DRAUGHTS) <= set(sieve.values):
        sieve.apply("draught spikes", DRAUGHTS, passes)


def drop_unsteady(sieve: Sieve, limits: Mapping[str, float | None]) -> None:
    checked = {
        name: limit
        for name, limit in limits.items()
        if limit is not None and sieve.has("steadiness", name)
    }

    def passes() -> Mask:
        blocks = sieve.blocks()
        steady = [
            blocks.deviation(sieve[name], name in ANGLES) <= limit + _EDGE
            for name, limit in checked.items()
        ]
        return blocks.spread(np.logical_and.reduce(steady))

    if checked:
        sieve.apply("unsteady blocks", (), passes)


def keep_under_way(sieve: Sieve, min_speed: float) -> None:
    def passes(speed: Floats) -> Mask:
        driven = sieve["shaft_power"] > 0 if "shaft_power" in sieve.values else True
        return (speed > min_speed) & driven

    sieve.apply("under way", (sieve.speed(),), passes)


def keep_reference_conditions(
    sieve: Sieve, min_temperature: float | None, max_rudder: float | None
) -> None:
    if min_temperature is not None:
        sieve.apply("water temperature", ("water_temperature",), lambda t: t > min_temperature)
    if max_rudder is not None:
        limit = max_rudder + _EDGE
        sieve.apply("rudder", ("rudder_angle",), lambda a: (abs(a) <= limit) | (a >= 360 - limit))


def keep_deep_water(sieve: Sieve, beam: float | None) -> None:
    by_draught = beam is not None and set(DRAUGHTS) <= set(sieve.values)
    if not by_draught and "depth" in sieve.values:
        sieve.notes.append("the depth rule 3 √(B T) needs beam= and draughts; 2.75 V²/g was used")

    def passes(depth: Floats, speed: Floats) -> Mask:
        least = 2.75 * speed**2 / G
        if beam is not None and by_draught:
            least = np.maximum(least, 3 * np.sqrt(beam * sum(map(sieve.__getitem__, DRAUGHTS)) / 2))
        return ~(depth <= least)

    sieve.apply("depth", ("depth", sieve.speed()), passes)


def keep_calm(
    sieve: Sieve, max_wind: float | None, max_trim: float | None, max_current: float | None
) -> None:
    """The study's three limits. It prints the last two without the absolute values used here."""
    if max_wind is not None:
        needs = ("wind_speed", "wind_angle", sieve.speed(_GROUND))
        sieve.apply("wind", needs, lambda *read: sieve.wind_scale * true_wind(*read) < max_wind)
    if max_trim is not None:
        sieve.apply("trim", DRAUGHTS, lambda fore, aft: abs(aft - fore) < max_trim - _EDGE)
    if max_current is not None:
        sieve.apply("current", (_WATER, _GROUND), lambda a, b: abs(a - b) < max_current - _EDGE)


def number_voyages(sieve: Sieve) -> None:
    """Give each block its voyage. A stop, a new loading or two silent weeks begin another."""
    sieve.voyage = np.zeros(int(sieve.block[-1]) + 1, int)
    if not len(sieve.rows):
        return
    blocks = sieve.blocks()
    first = sieve.rows[blocks.starts]
    new = faults.changes(sieve.ship[first])
    new[1:] |= np.diff(sieve.time[first]) > 14 * 24 * faults.HOUR
    if set(DRAUGHTS) <= set(sieve.values):
        draught = sum(blocks.mean(sieve[name]) for name in DRAUGHTS) / 2
        new[1:] |= abs(np.diff(draught)) > 0.5
    if sieve.speed() in sieve.values:
        stopped = np.flatnonzero(sieve.values[sieve.speed(_GROUND)] < UNDER_WAY / 5)
        before = np.searchsorted(stopped, first)
        for index in np.flatnonzero(np.diff(before) > 1):
            start, end = sieve.time[stopped[[before[index], before[index + 1] - 1]]]
            new[index + 1] |= end - start >= faults.HOUR / 2
    sieve.voyage[sieve.block[first]] = np.cumsum(new)


def _clock_and_ship(log: pd.DataFrame) -> tuple[Integers, Integers]:
    if not isinstance(log, pd.DataFrame):
        raise ValueError(f"log is a {type(log).__name__}, but must be the frame from read_log")
    if "time" not in log or not pd.api.types.is_datetime64_any_dtype(log["time"]):
        raise ValueError("log needs a column 'time' of dates and times; read it with read_log")
    if log.empty:
        raise ValueError("log has no rows")
    time = pd.DatetimeIndex(log["time"]).as_unit("us").asi8
    if "ship" not in log:
        return time, np.zeros(len(log), np.int8)
    return time, log["ship"].astype("category").cat.codes.to_numpy()


def _channels(log: pd.DataFrame) -> dict[str, Floats]:
    """The measured channels that hold any value at all."""
    values = {}
    for name in (name for name in MEASURED if name in log):
        if not pd.api.types.is_numeric_dtype(log[name]):
            raise ValueError(f"log[{name!r}] must be one column of numbers; read it with read_log")
        column = log[name].to_numpy(float)
        if not np.isnan(column).all():
            values[name] = column
    if not values:
        raise ValueError(f"log has no values for any of {', '.join(MEASURED)}; use read_log")
    return values
