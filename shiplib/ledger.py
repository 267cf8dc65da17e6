"""The reproduction ledger: what a study printed, beside what its method gives."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields
from decimal import Decimal, InvalidOperation
from html import escape
from math import isfinite
from typing import TYPE_CHECKING, Any

from shiplib._checks import one_of

if TYPE_CHECKING:
    import pandas as pd

STUDIES = {
    "holtrop": "Holtrop's examples",
    "lecture": "The design lecture",
    "pollution-vessel": "The pollution control vessel",
    "ulcs": "The ultra large container ship",
    "lng-fleet": "The LNG fleet",
    "gooseneck-ferry": "The gooseneck ferry",
}
VERDICTS = ("reproduced", "differs", "not reproducible")
MIME_TYPE = "application/vnd.shiplib.ledger+json"


@dataclass(frozen=True)
class Row:
    study: str
    source: str
    quantity: str
    printed: str
    computed: str
    unit: str
    verdict: str
    reason: str
    #: "held", "failed" or "tied", where the test rests on an input of our own.
    stand_in: str = ""


COLUMNS = tuple(item.name for item in fields(Row))


class Ledger:
    """Rows for one study. Shown in a chapter, they also reach the appendix and ledger.csv.

    Examples
    --------
    >>> book = Ledger("holtrop")
    >>> book.compare("Example", "C_P", "0.5833", 37500 / (205 * 32 * 10 * 0.98), "-")
    >>> book.rows[0].verdict
    'reproduced'
    """

    def __init__(self, study: str) -> None:
        self.study = one_of("study", study, STUDIES)
        self.rows: list[Row] = []
        self._assumed = ""

    @contextmanager
    def assuming(self, inputs: str) -> Iterator[None]:
        """Rows entered in this block rest on `inputs` of our own, so they cannot judge the authors.

        Each is "not reproducible", and its `stand_in` says how it came out.
        """
        before, self._assumed = self._assumed, inputs
        try:
            yield
        finally:
            self._assumed = before

    def compare(
        self,
        source: str,
        quantity: str,
        printed: str | Sequence[str],
        computed: Any,
        unit: str = "-",
        reason: str = "",
        *,
        tolerance: float = 0,
        relative: float = 0,
    ) -> None:
        """Enter a number, or a list that makes one claim. By default each must round to `printed`.

        Given both `tolerance` and `relative`, the larger applies.
        """
        pairs = (
            [(printed, computed)]
            if isinstance(printed, str)
            else zip(printed, computed, strict=True)
        )
        texts, shown, holds = [], [], True
        for text, value in pairs:
            exact = _as_number(text)
            if not isfinite(value):
                raise ValueError(f"computed is {value} for {quantity}, but must be finite")
            _, digits, last = exact.as_tuple()
            allowed = max(tolerance, relative * abs(float(exact))) or 0.5 * 10.0 ** int(last)
            holds &= bool(abs(value - float(exact)) <= allowed * (1 + 1e-9))
            # One digit more than was printed shows the gap, and hides noise between machines.
            form = f".{len(digits)}e" if "e" in text.lower() else f".{max(0, 1 - int(last))}f"
            texts.append(text)
            shown.append(format(value, form))
        limits = [f"±{tolerance:g}"] * bool(tolerance) + [f"{100 * relative:g} %"] * bool(relative)
        stated = (
            f"Tolerance {' or '.join(limits)}." if limits else "Tolerance: the printed rounding."
        )
        self._add(source, quantity, "; ".join(texts), "; ".join(shown), unit, holds, reason, stated)

    def claim(
        self,
        source: str,
        quantity: str,
        printed: str,
        computed: str,
        holds: bool | None,
        reason: str = "",
    ) -> None:
        """Enter a conclusion, with the test that decided it as the `reason`. None is a tie."""
        self._add(source, quantity, printed, computed, "", holds, reason)

    def missing(self, source: str, quantity: str, printed: str, reason: str) -> None:
        """Enter a result that cannot be rerun, and say why."""
        self._add(source, quantity, printed, "", "", None, reason)

    def _add(
        self,
        source: str,
        quantity: str,
        printed: str,
        computed: str,
        unit: str,
        holds: bool | None,
        reason: str,
        tolerance: str = "",
    ) -> None:
        outcome = ""
        if self._assumed and computed:
            outcome = "tied" if holds is None else "held" if holds else "failed"
            holds, reason = None, f"Tried with {self._assumed}. {reason}".strip()
        verdict = VERDICTS[2 if holds is None else 0 if holds else 1]
        if not holds and not reason:
            raise ValueError(
                f"{source}, {quantity}: printed {printed}, computed {computed or 'nothing'};"
                f" a row that is '{verdict}' needs a reason"
            )
        reason = f"{reason.rstrip('.') + '.' if reason else ''} {tolerance}".strip()
        self.rows.append(
            Row(self.study, source, quantity, printed, computed, unit, verdict, reason, outcome)
        )

    def to_frame(self) -> "pd.DataFrame":
        """The rows, with the columns of ledger.csv."""
        import pandas as pd

        return pd.DataFrame([asdict(row) for row in self.rows], columns=list(COLUMNS))

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        summary = tally(self.rows)
        frame = self.to_frame().drop(columns="study")
        grid = frame.to_html(index=False, border=0)
        return {
            "text/plain": f"Ledger: {summary}",
            "text/html": f"<details><summary>Ledger: {escape(summary)}</summary>{grid}</details>",
            MIME_TYPE: {"rows": [asdict(row) for row in self.rows]},
        }


def _as_number(printed: str) -> Decimal:
    try:
        return Decimal(printed.replace(",", "").replace("−", "-"))
    except (InvalidOperation, AttributeError):
        raise ValueError(f"printed is {printed!r}, but must be a number as text") from None


def tally(rows: Iterable[Row]) -> str:
    """How many rows have each verdict, in words."""
    verdicts = [row.verdict for row in rows]
    reproduced, differ, missing = (verdicts.count(verdict) for verdict in VERDICTS)
    differs = "differs" if differ == 1 else "differ"
    return f"{reproduced} reproduced, {differ} {differs}, {missing} not reproducible"
