"""A quadratic in several parameters, and its lowest point within bounds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from shiplib._checks import finite, scalar_or_array
from shiplib._result import Floats, Values
from shiplib.design.series import checked_range, space_filling

# The parameters multiplied in one term: none for the constant, one name twice for a square.
Term = tuple[str, ...]
Case = dict[str, float]
_STARTS = 24


@dataclass(frozen=True, eq=False)
class Quadratic:
    """A sum of terms, each a coefficient times at most two parameters.

    Examples
    --------
    >>> bowl = Quadratic({(): 5.0, ("a",): -4.0, ("a", "a"): 1.0})
    >>> bowl({"a": 3})
    2.0
    >>> round(bowl.minimum({"a": (0, 10)})["a"], 4)
    2.0
    """

    coefficients: Mapping[Term, float]

    def __call__(self, cases: Any) -> Values:
        """The value for a mapping of names to numbers or arrays, or for each row of a frame."""
        names = dict.fromkeys(name for term in self.coefficients for name in term)
        if absent := [name for name in names if name not in cases]:
            raise ValueError(f"no value is given for {', '.join(map(str, absent))}")
        given = {name: finite(name, cases[name]) for name in names}
        rows = np.zeros(len(cases)) if isinstance(cases, pd.DataFrame) else 0.0
        return scalar_or_array(rows + self._sum(given))

    def _sum(self, case: Mapping[str, Any]) -> Any:
        return sum(c * prod(case[name] for name in term) for term, c in self.coefficients.items())

    def minimum(
        self,
        bounds: Mapping[str, tuple[float, float]],
        margins: Callable[[Case], Any] | None = None,
    ) -> Case:
        """The lowest point within `bounds`, by sequential quadratic programming (SLSQP).

        A saddle has several local minima on its bounds, so the search starts from 24 points.

        Parameters
        ----------
        bounds : mapping
            The lowest and highest value of each parameter.
        margins : callable, optional
            Further constraints. It takes a case and returns numbers that must not be negative.
        """
        low, high = np.array([checked_range(name, pair) for name, pair in bounds.items()]).T
        starts = space_filling(dict.fromkeys(bounds, (0.0, 1.0)), _STARTS).to_numpy()

        def case(unit: Floats) -> Case:
            return dict(zip(bounds, (low + unit * (high - low)).tolist(), strict=True))

        # SLSQP's tolerance is absolute, so the parameters and the value are both scaled to about 1.
        sample = [self(case(start)) for start in starts]
        level, spread = np.mean(sample), np.ptp(sample) or 1.0
        limits: Any = [{"type": "ineq", "fun": lambda u: margins(case(u))}] if margins else []
        searches = [
            minimize(
                lambda unit: (self._sum(case(unit)) - level) / spread,
                start,
                method="SLSQP",
                bounds=[(0, 1)] * len(bounds),
                constraints=limits,
                options={"ftol": 1e-10, "maxiter": 200},
            )
            for start in starts
        ]
        if not (found := [search for search in searches if search.success]):
            raise ValueError(
                f"no point within the bounds meets the constraints ({searches[0].message});"
                " widen the bounds or relax the constraints"
            )
        return case(min(found, key=lambda search: search.fun).x)

    def to_frame(self) -> pd.DataFrame:
        """A row for each term, with its coefficient."""
        terms = [_written(term) for term in self.coefficients]
        return pd.DataFrame({"term": terms, "coefficient": list(self.coefficients.values())})

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(index=False, border=0, float_format="{:.4g}".format)


def _written(term: Term) -> str:
    if len(term) == 2 and term[0] == term[1]:
        return f"{term[0]}²"
    return " × ".join(map(str, term)) or "1"
