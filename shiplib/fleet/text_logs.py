"""Open a log saved as text. Regular lines are split the quick way, and the rest with care."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from shiplib import _tabular
from shiplib._tabular import ALIGNED, MEGABYTE, SPACES, Row
from shiplib.fleet.headers import NotALogError
from shiplib.fleet.pieces import HEAD_LINES, HeaderFinder, LogFile, Piece, as_columns
from shiplib.fleet.regular_lines import RegularLines
from shiplib.fleet.threads import threaded_map

_LONGEST_LINE = 100_000
_LONGEST_CELL = 100  # lines; beyond that, an open quote is taken for a stray one
_PIECE = 5 * MEGABYTE


def open_text(
    file: Path,
    find: HeaderFinder,
    encoding: str,
    notes: tuple[str, ...],
    separators: dict[str, str],
) -> LogFile:
    """`separators` has that of each header seen so far, which spares daily files the search."""
    with file.open(encoding=encoding, errors="replace", newline="") as stream:
        head = list(islice(iter(lambda: stream.readline(_LONGEST_LINE), ""), 2 * HEAD_LINES))
    if any(len(line) == _LONGEST_LINE for line in head):
        raise ValueError(f"{file.name} has a line of over {_LONGEST_LINE:,} characters: not a log")
    while len(head) > HEAD_LINES and "".join(head).count('"') % 2:
        head.pop()  # the head must not end inside a quoted cell
    lines = _tabular.split_lines("".join(head))
    known = next((separators[line] for line in lines if line in separators), None)
    table = _tabular.text_table("".join(head), file.name, separator=known)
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
    separators[lines[rows[first - 1].line - 1]] = separator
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
        split = RegularLines(separator, len(names), indices, numeric).split
        stretches = _stretches(file, encoding, len(skipped[0].encode()) if skipped else 0)
        line = rows[first].line
        for parts, size in threaded_map(lambda read: (split(read[0]), read[1]), stretches):
            for part, count in parts:
                if isinstance(part, str):
                    cells = _tabular.split_rows(
                        _tabular.split_lines(part), separator, file.name, line
                    )
                    part = as_columns(list(fitting(cells)), indices)
                yield part, size // len(parts)
                line += count

    return LogFile(names, sample, pieces, separator, notes, misfits)


def _stretches(file: Path, encoding: str, skip: int) -> Iterator[tuple[bytes, int]]:
    """Whole rows in UTF-8, less the first `skip` bytes, and how much of the file they took."""
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    utf8, rest = codecs.lookup(encoding).name.startswith("utf-8"), b""
    with file.open("rb") as stream:
        while read := stream.read(_PIECE):
            plain = utf8 and read.isascii() and not decoder.getstate()[0]
            last = not stream.peek(1)
            block = read if plain else decoder.decode(read, last).encode()
            block, skip = block[skip:], max(skip - len(block), 0)
            end = len(block) if last else _end_of_rows(block, rest)
            if end or (last and rest):
                yield rest + memoryview(block)[:end], len(read)
            rest = block[end:] if end else rest + block


def _end_of_rows(block: bytes, begun: bytes) -> int:
    """Where the last whole row ends in `block`, which goes on from the row `begun`. 0 if none."""

    def line_end(before: int) -> int:
        # The last two bytes may be the start of a CR CR LF.
        return block.rfind(b"\n", 0, before) + 1 or block.rfind(b"\r", 0, max(before - 2, 0)) + 1

    last = end = line_end(len(block))
    if len(begun) > _LONGEST_LINE:
        return last or len(block)
    quotes = begun.count(b'"') + (block.count(b'"', 0, end) if b'"' in block else 0)
    for _ in range(_LONGEST_CELL):
        if quotes % 2 == 0 or end == 0:
            return end
        start = line_end(end - 1)
        quotes, end = quotes - block.count(b'"', start, end), start
    return last


def _join_units(cells: list[str]) -> list[str]:
    """Put a unit that spaces parted from its name back on it."""
    if all(cell.startswith(("[", "(")) for cell in cells):
        return cells
    return re.sub(r"\n(?=[\[(])", " ", "\n".join(cells)).split("\n")


def _join_clock(cells: list[str]) -> list[str]:
    """Put a clock time that spaces parted from its date back on it."""
    return re.sub(r"\n(?=\d\d?:\d\d|[AP]M(\n|$))", " ", "\n".join(cells)).split("\n")
