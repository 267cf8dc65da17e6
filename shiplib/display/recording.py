"""`recorded`: let a record answer the slow calls in a cell, and say so on the page."""

from collections.abc import Iterator
from contextlib import contextmanager

from IPython.display import display

from shiplib._recordable import keeper
from shiplib.display.output import is_static, say
from shiplib.files.records.store import Call, Keeper


@contextmanager
def recorded(name: str, *, fields: bool = True) -> Iterator[None]:
    """Answer the block's slow calls from the book's record, wherever their inputs are the book's.

    Any other call is computed as usual, and so is every call if the record is missing or damaged.

    Parameters
    ----------
    name : str
        The record.
    fields : bool
        False keeps only a flow's numbers and wave profile, and so keeps a long series small.
    """
    announced: set[str] = set()

    def announce(similar: list[Call]) -> None:
        if similar and not is_static() and similar[0].method not in announced:
            announced.add(similar[0].method)
            took = _duration(max(call.seconds for call in similar))
            say(f"*These inputs are not recorded, and are computed now. The book's took {took}.*")

    record = Keeper(name, fields, announce)
    token = keeper.set(record)
    try:
        yield
    finally:
        keeper.reset(token)
    record.close()
    if record.used:
        took = _duration(sum(call.seconds for call in record.used))
        note = (
            f"This result took {took} to compute, so the book shows a stored copy. To compute it"
            " again, change an input in JupyterLab, or run shiplib build --recompute."
        )
        fold = f'<details class="recorded"><summary>A recorded run</summary>{note}</details>'
        display({"text/html": fold, "text/plain": f"A recorded run of {took}."}, raw=True)


def _duration(seconds: float) -> str:
    return f"{max(seconds, 1):.0f} s" if seconds < 100 else f"{seconds / 60:.0f} minutes"
