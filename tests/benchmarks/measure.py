"""What a benchmark reports, and how it times."""

import timeit
from dataclasses import dataclass


@dataclass(frozen=True)
class Measure:
    name: str
    value: float
    limit: float | None
    unit: str
    at_least: bool = False

    @property
    def met(self):
        if self.limit is None:
            return True
        return self.value >= self.limit if self.at_least else self.value <= self.limit


def best_time(work, repeat=5):
    """The shortest of `repeat` runs, in seconds."""
    return min(timeit.repeat(work, number=1, repeat=repeat))
