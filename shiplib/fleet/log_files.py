"""Open one log file, of any kind, and hand over the columns in use a piece at a time."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from shiplib import _tabular
from shiplib._tabular import ALIGNED, MEGABYTE, SPACES, Row
from shiplib.fleet.headers import NotALogError

MAX_BYTES = 3000 * MEGABYTE
MAX_ROWS = 30_000_000
MAX_WORKBOOK_BYTES = 50 * MEGABYTE
_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".log", ".xlsx", ".xlsm", ".xls", ".parquet", ".pq"}
_HEAD_LINES = 150
_LONGEST_LINE = 100_000
_PIECE = 8 * MEGABYTE

Piece = dict[int, pa.Array]
HeaderFinder = Callable[[list[Row]], tuple[list[str], int]]


@dataclass
class LogFile:
    """Column names and sample rows. `pieces` yields the chosen columns and the bytes they took."""

    names: list[str]
    sample: list[list[str]]
    pieces: Callable[[list[int], list[int]], Iterator[tuple[Piece, int]]]
    separator: str | None = None
    notes: tuple[str, ...] = ()
    # Lines whose cells cannot be matched to the header, filled as the pieces are read.
    misfits: list[int] | None = None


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


def open_log(file: Path, find: HeaderFinder, encoding: str | None, sheet: str | None) -> LogFile:
    """Look at the start of `file`, which may be text, a workbook or Parquet."""
    with file.open("rb") as stream:
        start = stream.read(65_536)
    if start.startswith(b"PAR1"):
        return _parquet(file)
    if start.startswith(b"PK\x03\x04"):
        return _workbook(file, find, sheet)
    return _text(file, find, *_tabular.detect_encoding(start, file.name, encoding))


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
    names, first = find(table.rows[:_HEAD_LINES])
    body = [row.cells for row in table.rows[first:]]

    def pieces(indices: list[int], numeric: list[int]) -> Iterator[tuple[Piece, int]]:
        yield _as_columns(body, indices), file.stat().st_size

    return LogFile(names, body[:_HEAD_LINES], pieces, None, table.notes)


def _text(file: Path, find: HeaderFinder, encoding: str, notes: tuple[str, ...]) -> LogFile:
    with file.open(encoding=encoding, errors="replace", newline="") as stream:
        head = list(islice(iter(lambda: stream.readline(_LONGEST_LINE), ""), 2 * _HEAD_LINES))
    if any(len(line) == _LONGEST_LINE for line in head):
        raise ValueError(f"{file.name} has a line of over {_LONGEST_LINE:,} characters: not a log")
    while len(head) > _HEAD_LINES and "".join(head).count('"') % 2:
        head.pop()  # the head must not end inside a quoted cell
    table = _tabular.text_table("".join(head), file.name)
    separator, rows = table.separator or ",", table.rows
    spaced = separator in (SPACES, ALIGNED)
    if not rows:
        raise NotALogError(f"{file.name} is empty")
    if spaced:
        rows = [Row(row.line, _join_units(row.cells)) for row in rows]
    names, first = find(rows)
    if first >= len(rows):
        raise NotALogError(f"{file.name} has no rows below {', '.join(names)!r:.80}")
    skipped = re.match(rf"(?:[^\r\n]*(?:\r{{0,2}}\n|\r)){{{rows[first].line - 1}}}", "".join(head))
    misfits: list[int] = []

    def fitting(rows: Iterable[Row]) -> Iterator[list[str]]:
        for row in rows:
            cells = _join_clock(row.cells) if spaced and len(row.cells) > len(names) else row.cells
            if len(cells) == len(names) or (len(cells) < len(names) and not spaced):
                yield cells
            else:
                misfits.append(row.line)

    sample = list(fitting(rows[first:]))
    if len(misfits) > len(sample):
        row = next(row for row in rows if row.line == misfits[0])
        raise NotALogError(
            f"{file.name}, line {row.line}: {len(row.cells)} cells, but the header has"
            f" {len(names)}; look for decimal commas between commas, or spaces within names"
        )
    misfits.clear()

    def pieces(indices: list[int], numeric: list[int]) -> Iterator[tuple[Piece, int]]:
        line, done = rows[first].line, 0
        with file.open(encoding=encoding, errors="replace", newline="") as stream:
            stream.read(skipped.end() if skipped else 0)
            while text := stream.read(_PIECE) + stream.readline(_LONGEST_LINE):
                if '"' in text and text.count('"') % 2:
                    text += _rest_of_cell(stream)
                quick = partial(_regular_columns, text, separator, len(names), indices)
                piece = None if spaced else quick(numeric)
                if piece is None and numeric and not spaced:
                    # Some cell is no plain number, so the rest of the file is read as text.
                    piece, numeric = quick([]), []
                if piece is None:
                    lines = _tabular.split_lines(text)
                    split = _tabular.split_rows(lines, separator, file.name, line)
                    piece = _as_columns(list(fitting(split)), indices)
                line += text.count("\n") or text.count("\r")
                position = os.lseek(stream.fileno(), 0, os.SEEK_CUR)
                yield piece, position - done
                done = position

    return LogFile(names, sample, pieces, separator, notes, misfits)


def _rest_of_cell(lines: Iterable[str]) -> str:
    rest = ""
    for line in islice(lines, 100):
        rest += line
        if line.count('"') % 2:
            break
    return rest


def _join_units(cells: list[str]) -> list[str]:
    """Put a unit that spaces parted from its name back on it."""
    if all(cell.startswith(("[", "(")) for cell in cells):
        return cells
    return re.sub(r"\n(?=[\[(])", " ", "\n".join(cells)).split("\n")


def _join_clock(cells: list[str]) -> list[str]:
    """Put a clock time that spaces parted from its date back on it."""
    return re.sub(r"\n(?=\d\d?:\d\d|[AP]M(\n|$))", " ", "\n".join(cells)).split("\n")


def _as_columns(rows: list[list[str]], indices: list[int]) -> Piece:
    return {
        index: pa.array([cells[index] if index < len(cells) else "" for cells in rows], pa.string())
        for index in indices
    }


def _regular_columns(
    text: str, separator: str, width: int, indices: list[int], numeric: list[int]
) -> Piece | None:
    """The quick way, for text whose every line is whole. None sends it the careful way."""
    if '"' in text and (text.count('"') % 2 or f'{separator} "' in text):
        return None
    trailing = re.match(rf"[^\r\n]*{re.escape(separator)}[\r\n]", text)
    count = max(width, trailing[0].count(separator) + 1) if trailing else width
    names = [str(index) for index in range(count)]
    wanted = [str(index) for index in sorted({*indices, *range(width, count)})]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(text.encode()),
            pyarrow.csv.ReadOptions(column_names=names, block_size=_PIECE // 4),
            pyarrow.csv.ParseOptions(delimiter=separator, newlines_in_values='"' in text),
            pyarrow.csv.ConvertOptions(
                include_columns=wanted,
                column_types={
                    n: pa.float64() if int(n) in numeric else pa.string() for n in wanted
                },
                null_values=[""],
                check_utf8=False,
            ),
        )
    except pa.ArrowInvalid:
        return None
    if any(table[name].unique().to_pylist() != [""] for name in names[width:]):
        return None
    return {index: table[str(index)].combine_chunks() for index in indices}
