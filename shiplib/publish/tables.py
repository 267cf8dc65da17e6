"""Set tables for the website and for the PDF."""

from collections.abc import Sequence
from html import escape

from bs4 import BeautifulSoup, Tag

from shiplib.display.style import html_label
from shiplib.ledger import Row
from shiplib.publish.markup import directive, latex_text, raw, subscripted

_LEDGER_HEADS = ("Source", "Quantity", "Printed", "Computed", "Verdict", "Stand-in", "Reason")


def _scrolling(table: str) -> str:
    return f'<div class="pst-scrollable-table-container" tabindex="0">{table}</div>'


def _plain(tag: Tag) -> str:
    for subscript in tag.find_all("sub"):
        subscript.replace_with(f"_{subscript.get_text()}")
    return " ".join(tag.get_text().split())


def _latex_table(rows: Sequence[Sequence[str]], shares: Sequence[float], size: str) -> str:
    room = sum(shares)
    columns = "".join(
        rf">{{\raggedright\arraybackslash}}p{{\dimexpr{share / room:.3f}\linewidth-2\tabcolsep}}"
        for share in shares
    )
    head, *body = (" & ".join(map(latex_text, row)) + r" \\" for row in rows)
    lines = [rf"\begingroup{size}\setlength{{\tabcolsep}}{{3pt}}\begin{{longtable}}{{{columns}}}"]
    lines += [rf"\hline {head} \hline\endhead", *body, r"\hline\end{longtable}\endgroup"]
    return raw("latex", "\n".join(lines))


def html_table(table: Tag) -> str:
    """A table that a cell showed."""
    caption = ""
    if isinstance(title := table.find("caption"), Tag):
        caption = directive("container", subscripted(_plain(title.extract())), "table-caption")
    table.attrs = {"class": "table"}
    for row in table.find_all("tr"):
        row.attrs = {}
    for head in table.find_all("th"):
        head.name = "th" if head.get_text().strip() else "td"
    for cell in table.find_all("td"):
        if not cell.find(True):
            label = BeautifulSoup(html_label(cell.get_text()), "html.parser")
            cell.clear()
            cell.append(label)
    html = raw("html", _scrolling(str(table)))
    rows = [[_plain(cell) for cell in row.find_all(["th", "td"])] for row in table.find_all("tr")]
    count = max(map(len, rows))
    rows = [[""] * (count - len(row)) + row for row in rows]
    shares = [
        3 + max(*(min(len(text), 40) for text in column[1:]), *map(len, column[0].split()), 4, 4)
        for column in zip(*rows, strict=True)
    ]
    size = r"\small" if sum(shares) < 100 else r"\scriptsize"
    return "\n\n".join([caption, html, _latex_table(rows, shares, size)])


def _ledger_cells(row: Row) -> list[str]:
    quantity = row.quantity if row.unit in ("", "-") else f"{row.quantity} [{row.unit}]"
    return [row.source, quantity, row.printed, row.computed, row.verdict, row.stand_in, row.reason]


def ledger_html(rows: Sequence[Row]) -> str:
    head = "".join(f"<th>{name}</th>" for name in _LEDGER_HEADS)
    body = ""
    for row in rows:
        cells = [f"<td>{html_label(text)}</td>" for text in _ledger_cells(row)]
        cells[4] = f'<td class="{row.verdict.replace(" ", "-")}">{escape(row.verdict)}</td>'
        body += f'<tr data-verdicts="{row.verdict},{row.stand_in}">{"".join(cells)}</tr>'
    table = f'<table class="table"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
    return raw("html", f'<div class="ledger">{_scrolling(table)}</div>')


def ledger_markdown(rows: Sequence[Row]) -> str:
    lines = [_LEDGER_HEADS, ["---"] * len(_LEDGER_HEADS), *map(_ledger_cells, rows)]
    cells = ([html_label(text).replace("|", "&#124;") for text in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def ledger_latex(rows: Sequence[Row]) -> str:
    cells = [_LEDGER_HEADS, *map(_ledger_cells, rows)]
    return _latex_table(cells, (10, 20, 13, 13, 11, 7, 28), r"\scriptsize")
