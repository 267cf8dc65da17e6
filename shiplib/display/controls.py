"""The controls that `explore` offers."""

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from shiplib._result import format_number


class Choice:
    """A drop-down list.

    Parameters
    ----------
    label : str
    values : iterable
        What the reader can choose; each is shown as text.
    start : optional
        The opening value. The default is the first.
    unit : str

    Examples
    --------
    >>> Choice("Section", ["delta", "oval", "nabla"], start="oval").start_index
    1
    """

    def __init__(
        self, label: str, values: Iterable[Any], start: Any = None, unit: str = ""
    ) -> None:
        self.label, self.unit = label, "" if unit == "-" else unit
        self.values = [v.item() if isinstance(v, np.generic) else v for v in values]
        if not self.values:
            raise ValueError(f"the control {label!r} has no values")
        self.start_index = 0 if start is None else self._index_of(start)

    def _index_of(self, start: Any) -> int:
        for index, value in enumerate(self.values):
            numeric = isinstance(value, Real) and isinstance(start, Real)
            if np.isclose(value, start, rtol=1e-6, atol=1e-12) if numeric else value == start:
                return index
        raise ValueError(f"start is {start!r}, but must be one of the values of {self.label!r}")

    @property
    def texts(self) -> list[str]:
        """Each value as the reader sees it, with its unit."""
        tidy = (round(v, 12) if isinstance(v, float) else v for v in self.values)
        return [f"{format_number(value)} {self.unit}".strip() for value in tidy]


class Slider(Choice):
    """A slider through listed values. It takes the arguments of `Choice`.

    Examples
    --------
    >>> Slider("Speed", [10, 12.5], unit="kn").texts
    ['10 kn', '12.5 kn']
    """
