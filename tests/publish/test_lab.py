import re
from pathlib import Path

import nbformat
import pytest

from shiplib.cli import main
from shiplib.publish import lab
from shiplib.publish.reader_copy import without_asserts
from shiplib.publish.sources import chapters, read_toc

ROOT = Path(__file__).parents[2]


def test_students_get_no_solutions_and_keep_their_work(tmp_path, capsys):
    chapter = tmp_path / "notebooks" / "resistance.ipynb"
    assert main(["lab", "--student", "--copy-only", str(tmp_path)]) == 0
    text = chapter.read_text(encoding="utf-8")
    assert "Exercise 4" in text and "Further reading" in text
    assert "#### Solution" not in text and "assert check" not in text

    chapter.write_text("my work", encoding="utf-8")
    assert main(["lab", "--copy-only", str(tmp_path)]) == 0
    assert chapter.read_text(encoding="utf-8") == "my work"
    assert f"Kept your {chapter}" in capsys.readouterr().out


def test_a_folder_that_holds_the_solutions_is_not_passed_off_as_the_students(tmp_path, capsys):
    assert main(["lab", "--copy-only", str(tmp_path)]) == 0
    before = (tmp_path / "notebooks" / "power.ipynb").read_bytes()
    assert main(["lab", "--student", "--copy-only", str(tmp_path)]) == 1
    assert "hold solutions" in capsys.readouterr().err
    assert (tmp_path / "notebooks" / "power.ipynb").read_bytes() == before


@pytest.mark.parametrize(
    ("words", "folder", "passed"),
    [
        ("--port 8890", "bulbous-bows", ["--port=8890"]),
        ("--no-browser mine --ip 127.0.0.1", "mine", ["--no-browser", "--ip=127.0.0.1"]),
        ("--ServerApp.port 8890 mine", "mine", ["--ServerApp.port=8890"]),
        ("--port=8890 8890", "8890", ["--port=8890"]),
    ],
)
def test_an_option_s_value_is_not_taken_for_the_folder(words, folder, passed, monkeypatch):
    opened = []
    monkeypatch.setattr(lab, "hand_out", lambda *_, **__: None)
    monkeypatch.setattr(lab, "open_lab", lambda *given: opened.append(given) or 0)
    assert main(["lab", "--student", *words.split()]) == 0
    assert opened == [(Path(folder), passed)]


def test_the_book_itself_is_no_student_folder(capsys):
    assert main(["lab", "--student", "--copy-only", str(ROOT)]) == 1
    assert "another folder" in capsys.readouterr().err


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert main(["lab", "--student", "--copy-only", str(folder)]) == 0
    return folder


def prose_of(path):
    if path.suffix == ".md":
        return re.sub(r"^```.*?^```", "", path.read_text(encoding="utf-8"), flags=re.S | re.M)
    return "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")


def test_the_start_page_gives_every_chapter_in_order_with_its_hours(copy):
    rows = re.findall(r"\((\S+)\.ipynb\) \| .+ \| \d \|", prose_of(copy / "start-here.ipynb"))
    assert rows == chapters(read_toc(ROOT))


def test_no_link_is_dead(copy):
    for path in [*copy.rglob("*.ipynb"), *copy.rglob("*.md")]:
        text = re.sub(r"`[^`]*`|\$[^$]*\$", "", prose_of(path))
        targets = re.findall(r"""(?:\]\(|href="|src=")([^)"#]+)""", text)
        assert [t for t in targets if "://" not in t and not (path.parent / t).exists()] == [], path


def test_the_appendices_are_filled(copy):
    ledger, api, references = (
        (copy / "book" / f"{name}.md").read_text(encoding="utf-8")
        for name in ("ledger", "api", "references")
    )
    pinned = (copy / "book" / "ledger.csv").read_text(encoding="utf-8")
    # The page's key to the verdicts has one more.
    assert ledger.count("| reproduced |") == pinned.count(",reproduced,") + 1 > 1
    assert "panel_flow(hull, speed" in api
    assert "Wigley" in references and "(cite-" not in references
    assert not any("<!-- generated" in prose_of(path) for path in copy.rglob("*.md"))


def test_asserts_go_with_the_blocks_that_held_only_them():
    code = (
        "a = 1\nassert (\n    a\n)\nfor b in c:\n    assert b\nfor b in c:\n    f(b)\n    assert b"
    )
    assert without_asserts(code) == "a = 1\nfor b in c:\n    f(b)"
