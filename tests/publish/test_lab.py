from pathlib import Path

from shiplib.cli import main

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


def test_the_book_itself_is_no_student_folder(capsys):
    assert main(["lab", "--student", "--copy-only", str(ROOT)]) == 1
    assert "another folder" in capsys.readouterr().err
