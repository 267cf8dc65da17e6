"""The account of how a file was read, which stays with what was read from it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from shiplib._checks import caught_warnings, warn
from shiplib.files.table.labels import Table

if TYPE_CHECKING:
    import pandas as pd


class Account(list[tuple[str, str, int, str]]):
    """Findings: each a subject, what was found, the number of rows that it touches, and detail."""

    def note(self, subject: str, finding: str, detail: str, rows: int = 0) -> None:
        self.append((subject, finding, rows, detail))

    def note_table(self, table: Table, used: Collection[int]) -> None:
        """The table's own guesses, and its lines that were not `used`."""
        for note in table.notes:
            self.note("file", "assumed", note)
        if table.decimal == ",":
            self.note("file", "assumed", "decimal commas")
        if spare := [row for row in table.rows if row.line not in used]:
            shown = (f"line {row.line}: {' '.join(row.cells):.50}" for row in spare[:6])
            self.note("rows", "not used", "; ".join(shown) + " …" * (len(spare) > 6), len(spare))

    @contextmanager
    def with_warnings(self) -> Iterator[None]:
        """Enter a block's warnings, and pass them on."""
        with caught_warnings() as doubts:
            yield
        for message, category in doubts.items():
            self.note("file", "doubtful", message)
            warn(message, category)

    def attach(self, result: Any) -> None:
        vars(result)["_account"] = self


def reading_report(read: Any) -> "pd.DataFrame":
    """How a file was read: which column became what, in which unit, and what was left out.

    Parameters
    ----------
    read : Hull, OperatingProfile, ModelTest or pandas.DataFrame
        Just as `read_hull`, `read_profile`, `read_model_test` or `read_log` returned it.

    Returns
    -------
    pandas.DataFrame
        A row for each finding: its ``subject``, the ``finding``, the number of ``rows`` it
        touches (0 for a remark) and the ``detail``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from shiplib.files import read_profile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "profile.csv")
    ...     _ = file.write_text("V [kn],T [ft],Hours\\n17,30,4000\\n")
    ...     reading_report(read_profile(file)).detail[1]
    "'T [ft]' in ft"
    """
    import pandas as pd

    if (rows := findings(read)) is None:
        raise ValueError(
            f"this {type(read).__name__} has no report; pass it just as read_hull, read_profile"
            " or read_log returned it"
        )
    return pd.DataFrame(list(rows), columns=["subject", "finding", "rows", "detail"])


def findings(read: Any) -> Any:
    """The rows of the account of `read`, or None if it did not come straight from a file."""
    return getattr(read, "attrs", {}).get("report", getattr(read, "_account", None))
