"""Users' table files, as people really save them: the one place where they are decoded."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, time
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from shiplib._numbers import decimal_mark, is_number, parse_number, shape, unambiguous

__all__ = [
    "Row",
    "Table",
    "checked_file",
    "decimal_mark",
    "detect_encoding",
    "is_number",
    "parse_number",
    "read_table",
    "split_lines",
    "split_rows",
    "spreadsheet_safe",
    "text_table",
]

MEGABYTE = 1_000_000
SPACES, ALIGNED = " ", "  "
_DELIMITERS = "\t;|,"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PADDING = " \t\u00a0\u202f\u2009\u3000\u200b\ufeff\x1a\x00"
_WESTERN = set("°²³µ±·×–—‘’“”€\u00a0ßàáâãäåæçèéêëìíîïñòóôõöøùúûüÄÅÆÇÉÑÖØÜ")
_SAMPLE_LINES = 300


class Row(NamedTuple):
    """Stripped text cells, and the line of the file (from 1) on which they start."""

    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """A file's rows, without empty rows or trailing empty cells. Titles and comments stay."""

    name: str
    rows: list[Row]
    separator: str | None
    notes: tuple[str, ...] = ()

    def decimal_mark(self) -> str | None:
        """The decimal mark that the cells show, for `parse_number`."""
        return decimal_mark((cell for row in self.rows for cell in row.cells), self.separator)


def checked_file(path: str | PathLike[str], max_bytes: int) -> Path:
    """`path`, once it is known to be a file that is neither empty nor too large."""
    if not isinstance(path, str | PathLike):
        raise ValueError(f"the file is {path!r:.60}, but must be given by its name")
    file = Path(path).expanduser()
    if not file.exists():
        raise FileNotFoundError(f"there is no file {str(file)!r}; looked from {Path.cwd()}")
    if not file.is_file():
        raise ValueError(f"{file} is not a file")
    size = file.stat().st_size
    if size == 0:
        raise ValueError(f"{file.name} is empty")
    _refuse_large(file.name, size, max_bytes)
    return file


def read_table(
    path: str | PathLike[str],
    *,
    max_bytes: int = 50 * MEGABYTE,
    encoding: str | None = None,
    sheet: str | None = None,
    whitespace: bool = True,
) -> Table:
    """Read delimited text or a workbook, whatever its name ends in.

    `whitespace=False` keeps a line whole when it has no delimiter, as a list of names needs.
    """
    file = checked_file(path, max_bytes)
    data = file.read_bytes()
    if data.startswith(b"PK\x03\x04"):
        table = _workbook_table(data, file.name, sheet, max_bytes)
    else:
        used, notes = detect_encoding(data, file.name, encoding)
        try:
            text = data.decode(used, "replace" if notes else "strict")
        except UnicodeError as error:
            raise ValueError(
                f"{file.name} is not {used} text ({error}); save it as UTF-8"
            ) from None
        table = text_table(text, file.name, whitespace=whitespace, notes=notes)
    if not table.rows:
        raise ValueError(f"{file.name} is empty")
    return table


def detect_encoding(
    data: bytes, name: str, encoding: str | None = None
) -> tuple[str, tuple[str, ...]]:
    """The codec for `data`, which may be only the start of a file, and a note if it is a guess."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"{name} is an old or encrypted Excel file; save it as .xlsx or CSV")
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return codec, ()
    if encoding is not None:
        try:
            "a".encode(encoding)
        except (LookupError, TypeError):
            raise ValueError(f"encoding is {encoding!r}; use a name such as 'cp1252'") from None
        return encoding, ()
    start = data[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 50:
        return ("utf-16-be" if even > odd else "utf-16-le"), ()
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", start)) > len(start) / 200:
        raise ValueError(f"{name} is not a text table or a workbook; save it as CSV or .xlsx")
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data, final=len(data) < 4096)
    except UnicodeDecodeError:
        sound = data[:1_000_000].decode("utf-8", "replace")
        if len(re.findall("[^\x00-\x7f\ufffd]", sound)) > 3 * sound.count("\ufffd"):
            return "utf-8", (f"{name} has bytes that are not UTF-8, which were read as \ufffd",)
        codec = _legacy_code_page(data)
        return codec, (f"{name} is not UTF-8, and was read as {codec}",)
    return "utf-8", ()


def _legacy_code_page(data: bytes) -> str:
    # Statistical detection needs whole foreign words; a lone degree sign or accent misleads it.
    if re.search(rb"[\x80-\xff]{4}", data):
        from charset_normalizer import from_bytes

        pages = ["cp1251", "cp1253", "cp932", "cp949", "gb18030", "big5", "cp1255", "cp1256"]
        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", data[:1_000_000]))
        if best := from_bytes(words, cp_isolation=pages).best():
            return best.encoding
    high = bytes(data).translate(None, bytes(range(128)))[:10_000]

    def plausibility(codec: str) -> int:
        text = high.decode(codec, "replace")
        return -1 if "\ufffd" in text else sum(letter in _WESTERN for letter in text)

    return max(("cp1252", "mac_roman", "cp850"), key=plausibility)


def text_table(
    text: str,
    name: str,
    *,
    whitespace: bool = True,
    notes: tuple[str, ...] = (),
    separator: str | None = None,
) -> Table:
    """Split decoded text into rows, finding its separator unless it is given."""
    lines = split_lines(text.lstrip("\ufeff"))
    declared = re.fullmatch(r'"?sep=(.)"?[\t;|, ]*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    separator = declared[1] if declared else separator or _find_separator(lines, whitespace)
    return Table(name, list(split_rows(lines, separator, name)), separator, notes)


def split_lines(text: str) -> list[str]:
    """The lines of `text`, whichever system ended them."""
    return re.split(r"\r{0,2}\n|\r", text)


def split_rows(lines: list[str], separator: str, name: str = "", first: int = 1) -> Iterator[Row]:
    """The rows in `lines`, which begin at line `first` of the file `name`."""
    if separator in (SPACES, ALIGNED):
        gap = r"\s+" if separator == SPACES else r"\s{2,}|\t"
        cell = re.compile(rf'"([^"]*)"|(\S.*?)(?={gap}|$)')
        for number, line in enumerate(lines, first):
            yield from _row(number, (quoted or bare for quoted, bare in cell.findall(line)))
        return
    ended = [*(line + "\n" for line in lines), "\x1a"]
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num == len(ended) and start < len(ended):
                raise csv.Error
            if reader.line_num > start and _swallowed_rows(cells, separator):
                raise csv.Error
            yield from _row(start + first - 1, cells)
            start = reader.line_num + 1
    except csv.Error:
        where = f"{name}, line {start + first - 1}"
        raise ValueError(f'{where}: a cell never ends; look for a stray quote (")') from None


def _swallowed_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines holds a row's worth of cells, as between two stray quotes."""
    return any(
        cell.count(separator) >= len(cells) - 1 > 0
        and any(is_number(part.strip()) for part in cell.replace("\n", separator).split(separator))
        for cell in cells
        if "\n" in cell
    )


def _row(line: int, raw: Iterable[str]) -> Iterator[Row]:
    cells = [cell.strip().strip(_PADDING) for cell in raw]
    while cells and not cells[-1]:
        cells.pop()
    if cells:
        yield Row(line, cells)


def _find_separator(lines: list[str], whitespace: bool) -> str:
    sample = [line[:20_000] for line in lines[: 20 * _SAMPLE_LINES] if line.strip(_PADDING)]
    sample = [line for line in sample if not line.startswith("#")][:_SAMPLE_LINES] or sample
    scores = {delimiter: _fitness(sample, delimiter) for delimiter in _DELIMITERS}
    best = max(scores, key=scores.__getitem__)
    if not whitespace or scores[best] >= 0.3:
        return best if scores[best] > 0 else ","
    spaced = _widths(sample, SPACES)
    if _agreement(spaced) <= scores[best]:
        return best if scores[best] > 0 else ","
    cells = [cell.split() for row in split_rows(sample, ALIGNED) for cell in row.cells]
    if any(len(words) > 1 and all(map(is_number, words)) for words in cells):
        return SPACES
    return ALIGNED if _agreement(_widths(sample, ALIGNED)) >= _agreement(spaced) else SPACES


def _fitness(sample: list[str], delimiter: str) -> float:
    """The share of lines that `delimiter` splits, less for each that keeps another separator."""
    # The last pattern is what a comma leaves of decimal commas between spaces: "1,5 2,5".
    leftover = re.compile(r"[\t;|,]|^\d+\s+-?\d+$")
    score = 0.0
    for line in sample:
        if delimiter in line:
            cells = next(csv.reader([shape(line)], delimiter=delimiter, skipinitialspace=True))
            cells = [cell.strip() for cell in cells if cell.strip()]
            broken = sum(bool(leftover.search(cell)) and not is_number(cell) for cell in cells)
            if len(cells) > 1:
                score += 0.5 * (1 - broken / len(cells)) if broken else 1
    return score / max(len(sample), 1)


def _widths(sample: list[str], separator: str) -> list[int]:
    return [len(row.cells) for row in split_rows(sample, separator)]


def _agreement(widths: list[int]) -> float:
    """The share of lines that have the commonest number of cells, if that is more than one."""
    return max((widths.count(n) / len(widths) for n in set(widths) if n > 1), default=0.0)


def _workbook_table(data: bytes, name: str, sheet: str | None, max_bytes: int) -> Table:
    import openpyxl

    damaged = ValueError(f"{name} is not a readable .xlsx workbook; save it as .xlsx or CSV")
    try:
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except zipfile.BadZipFile:
        raise damaged from None
    _refuse_large(f"{name}, unpacked,", unpacked, 10 * max_bytes)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which we ignore
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            titles = [page.title for page in book.worksheets]
            pages = {title: _sheet_rows(book[title]) for title in titles if sheet in (None, title)}
    except Exception as error:  # openpyxl lets the errors of its zip and XML parsers through
        raise damaged from error
    if not pages:
        raise ValueError(f"{name} has no sheet {sheet!r}; it has {', '.join(map(repr, titles))}")
    title = max(pages, key=lambda title: sum(len(row.cells) for row in pages[title]))
    several = sum(bool(rows) for rows in pages.values()) > 1
    notes = (f"{name} has several sheets, and the fullest, {title!r}, was read",) if several else ()
    return Table(name, pages[title], None, notes)


def _sheet_rows(page: Any) -> list[Row]:
    page.reset_dimensions()  # some writers declare the wrong extent
    numbered = enumerate(page.iter_rows(values_only=True), 1)
    return [row for line, values in numbered for row in _row(line, map(_cell_text, values))]


def _cell_text(value: Any) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, float):
        return unambiguous(value)
    return "" if value is None else str(value)


def _refuse_large(name: str, size: int, max_bytes: int) -> None:
    if size > max_bytes:
        raise ValueError(
            f"{name} is {size / MEGABYTE:,.1f} MB, above the limit of {max_bytes / MEGABYTE:,g} MB;"
            " split it, or leave out what is not needed"
        )


def spreadsheet_safe(value: Any) -> Any:
    """`value`, with an apostrophe before text that a spreadsheet would run as a formula."""
    if not isinstance(value, str) or is_number(value) or value == "-":
        return value
    risky = value.startswith(("\t", "\r")) or value.lstrip().startswith(tuple("=+-@＝＋－＠"))
    return f"'{value}" if risky else value
