"""Find a log's files, and open each by its kind: text, a workbook or Parquet."""

import os
from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet

from shiplib import _tabular
from shiplib._tabular import MEGABYTE
from shiplib.fleet.headers import NotALogError
from shiplib.fleet.pieces import HEAD_LINES, HeaderFinder, LogFile, Piece, as_columns
from shiplib.fleet.text_logs import open_text

MAX_BYTES = 3000 * MEGABYTE
MAX_ROWS = 30_000_000
MAX_WORKBOOK_BYTES = 50 * MEGABYTE
_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".log", ".xlsx", ".xlsm", ".xls", ".parquet", ".pq"}


def find_files(path: str | os.PathLike[str]) -> list[Path]:
    """The file at `path`, or the logs in that folder and below it."""
    if not (isinstance(path, str | os.PathLike) and Path(path).expanduser().is_dir()):
        return [_tabular.checked_file(path, MAX_BYTES)]
    folder = Path(path).expanduser()
    files = [
        file
        for file in sorted(folder.rglob("*"))
        if file.suffix.lower() in _SUFFIXES
        and file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    ]
    if not files:
        raise ValueError(f"{folder} holds no file ending in {', '.join(sorted(_SUFFIXES))}")
    size = sum(file.stat().st_size for file in files)
    if size > MAX_BYTES:
        raise ValueError(
            f"{folder} holds {size / MEGABYTE:,.0f} MB of logs, above the limit of"
            f" {MAX_BYTES / MEGABYTE:,g} MB; read it in parts"
        )
    return files


def open_log(
    file: Path,
    find: HeaderFinder,
    encoding: str | None,
    sheet: str | None,
    separators: dict[str, str],
) -> LogFile:
    """Look at the start of `file`, which may be text, a workbook or Parquet."""
    with file.open("rb") as stream:
        start = stream.read(65_536)
    if start.startswith(b"PAR1"):
        return _parquet(file)
    if start.startswith(b"PK\x03\x04"):
        return _workbook(file, find, sheet)
    return open_text(file, find, *_tabular.detect_encoding(start, file.name, encoding), separators)


def refuse_rows(name: str, rows: int) -> None:
    if rows > MAX_ROWS:
        raise ValueError(f"{name} has over {MAX_ROWS:,} rows, the limit; read it in parts")


def _parquet(file: Path) -> LogFile:
    try:
        with pyarrow.parquet.ParquetFile(file) as stored:
            refuse_rows(file.name, stored.metadata.num_rows)
            names = stored.schema_arrow.names
            first = next(stored.iter_batches(20), None)
    except (pa.ArrowException, OSError) as error:
        raise ValueError(f"{file.name} is not a readable Parquet file: {error}") from None
    if first is None:
        raise NotALogError(f"{file.name} has no rows")

    def pieces(indices: list[int], numeric: list[int]) -> Iterator[tuple[Piece, int]]:
        with pyarrow.parquet.ParquetFile(file) as stored:
            per_row = file.stat().st_size / stored.metadata.num_rows
            for batch in stored.iter_batches(250_000):
                yield {i: batch.column(i) for i in indices}, int(per_row * len(batch))

    columns = (map(str, column.to_pylist()) for column in first.columns)
    return LogFile(names, [list(cells) for cells in zip(*columns, strict=True)], pieces)


def _workbook(file: Path, find: HeaderFinder, sheet: str | None) -> LogFile:
    table = _tabular.read_table(file, max_bytes=MAX_WORKBOOK_BYTES, sheet=sheet)
    names, first = find(table.rows[:HEAD_LINES])
    body = [row.cells for row in table.rows[first:]]

    def pieces(indices: list[int], numeric: list[int]) -> Iterator[tuple[Piece, int]]:
        yield as_columns(body, indices), file.stat().st_size

    return LogFile(names, body[:HEAD_LINES], pieces, None, table.notes)
