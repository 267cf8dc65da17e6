import ast
import re
from pathlib import Path

import numpy as np
import pytest
import trimesh
from bs4 import BeautifulSoup

import shiplib as sl
from shiplib.cli import main
from shiplib.files.hulls.writing import write_offsets
from shiplib.geometry import parent_hull
from shiplib.report import command, watch

NAME = "<script>alert(1)</script> $x$ **My_v2** \"'); 1/0 #"


@pytest.fixture(scope="module")
def hull_file(tmp_path_factory):
    hull = parent_hull(length=150, beam=24, draught=8.5, block_coefficient=0.62)
    refit = hull.with_bulb(sl.Bulb(length=5, breadth=4, height=4, area=16))
    return write_offsets(refit, tmp_path_factory.mktemp("hull") / "Ægir's & {co}.csv")


@pytest.fixture
def report(hull_file, tmp_path, unfinished):
    def report(*extra, hull=hull_file):
        # At 8 kn no linear panel method runs. The book's build runs the notebook at speed.
        usual = ["--draught", "8.5", "--length", "150", "--speed-kn", "8", "--quick"]
        return main(["report", str(hull), *usual, "--out", str(tmp_path / "out"), *extra])

    return report


@pytest.fixture
def no_long_run(monkeypatch):
    monkeypatch.setattr(watch, "run_notebook", lambda *_, **__: pytest.fail("it started"))


@pytest.mark.slow
def test_a_whole_report(report, tmp_path):
    profile = tmp_path / "profile.csv"
    rows = "speed_kn;draught;share;mode\n8;8,5;1;<i>Laden</i>\n7;7,5;3;_light\n0;7;1;Port\n"
    profile.write_text(rows, encoding="utf-8")
    owner = ["--fuel-price", "700", "--ship-type", "Tanker", "--capacity", "14000"]
    assert report("--name", NAME, "--profile", str(profile), *owner) == 0

    out = tmp_path / "out"
    assert sorted(file.name for file in out.iterdir()) == sorted(command.FILES)
    page = BeautifulSoup((out / "report.html").read_text(encoding="utf-8"), "html.parser")
    assert page.h1.text == page.title.text == f"A bulb for {NAME}"
    assert not page.select("script, link, iframe, [href]")
    assert all(image["src"].startswith("data:") and image["alt"] for image in page("img"))
    text = page.get_text()
    for part in ("Particulars", "Hydrostatics", "The present bulb against Kracht", "Ægir's & {co}"):
        assert part in text
    assert text.count("<i>Laden</i>") == text.count("_light") == 2
    captions = [caption.text for caption in page("caption")]
    assert (
        captions[0].startswith("Carbon intensity")
        and captions[2] == "How the hull's file was read."
    )
    assert text.index("Its payback is") < text.index("2030") < text.index("The ship")
    assert page.find("td", string="700").find_next("td").text == "given"
    assert page.find("td", string="250").find_next("td").text == "assumed"
    assert "B-series screw" in text and "assumed efficiency" not in text
    assert "Exercise" not in text and "zero speed" in text
    assert "too slow" in page.select_one(".finding").text

    hull = sl.read_hull(out / "new-offsets.csv", draught=8.5, length=150)
    assert sl.kracht_parameters(hull).section_area == 0
    assert trimesh.load_mesh(out / "new-hull.stl").is_watertight


@pytest.mark.usefixtures("no_long_run")
@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        (["--speed-kn", "-3"], "--speed-kn is -3 kn"),
        (["--speed-kn", "nan"], "finite"),
        (["--speed-kn", "90"], "the methods end at"),
        (["--draught", "85"], "--units"),
        (["--profile", "absent.csv"], "no file"),
        (["--max-length", "140"], "--max-length is 140 m"),
        (["--efficiency", "70"], "not per cent"),
        (["--days-at-sea", "6000"], "--days-at-sea is 6000"),
        (["--ship-type", "tug", "--capacity", "9000"], "'tug' is not covered"),
    ],
)
def test_bad_input_is_refused_first(report, tmp_path, capsys, extra, cause):
    assert report(*extra) == 1
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.usefixtures("no_long_run")
def test_neither_a_report_nor_an_input_is_overwritten(report, hull_file, tmp_path, capsys):
    (tmp_path / "out").mkdir()
    earlier = tmp_path / "out" / "new-offsets.csv"
    earlier.write_bytes(hull_file.read_bytes())
    assert report() == 1
    assert "--overwrite" in capsys.readouterr().err
    assert report("--overwrite", hull=earlier) == 1
    assert earlier.read_bytes() == hull_file.read_bytes()


def test_an_interrupted_run_leaves_the_old_report(report, tmp_path, monkeypatch):
    def interrupted(notebook, *_, **__):
        for cell in notebook.cells:
            if cell.cell_type == "code":
                ast.parse(cell.source)
        raise KeyboardInterrupt

    monkeypatch.setattr(watch, "run_notebook", interrupted)
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "report.html").write_text("old", encoding="utf-8")
    assert report("--overwrite", "--name", NAME + '\n"""') == 130
    assert [file.read_text(encoding="utf-8") for file in (tmp_path / "out").iterdir()] == ["old"]


def test_a_second_try_is_given_the_finished_parts_of_the_first(report, monkeypatch, capsys):
    folders = []

    def interrupted(*_, environment, **__):
        folders.append(Path(environment["SHIPLIB_CHECKPOINTS"]))
        folders[-1].mkdir(parents=True, exist_ok=True)
        raise KeyboardInterrupt

    monkeypatch.setattr(watch, "run_notebook", interrupted)
    assert report() == report() == 130
    assert folders[0] == folders[1] and capsys.readouterr().out.count("resumes an unfinished") == 1


@pytest.mark.slow
@pytest.mark.parametrize("flags", [[], ["--no-fair"]])
def test_a_coarse_table_is_faired_unless_that_is_declined(report, tmp_path, flags):
    fine = parent_hull(length=150, beam=24, draught=8.5, block_coefficient=0.62)
    x, z = np.linspace(0, 150, 13), np.linspace(0, 10.2, 7)
    y = fine.half_breadth_at(x[:, None], z)
    sl.Hull(x=x, z=z, half_breadth=y, draught=8.5).to_csv(tmp_path / "coarse.csv")
    assert report(*flags, "--efficiency", "0.62", hull=tmp_path / "coarse.csv") == 0
    text = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert ("So it was faired" in text, "was not faired" in text) == (not flags, bool(flags))
    assert "an assumed efficiency of 0.62" in text and "payback" not in text
    proposed = sl.read_hull(tmp_path / "out" / "new-offsets.csv", draught=8.5, length=150)
    assert (proposed.volume > 0.99 * fine.volume) == (not flags)


@pytest.mark.usefixtures("no_long_run")
def test_a_viscous_check_without_openfoam_is_refused_first(report, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("SHIPLIB_OPENFOAM", str(tmp_path))
    assert report("--viscous") == 1
    assert "conda-forge" in capsys.readouterr().err


@pytest.mark.openfoam
@pytest.mark.usefixtures("openfoam")
def test_a_viscous_check_sets_the_two_bows_side_by_side(report, tmp_path, monkeypatch):
    coarse = (
        "from functools import partial\nfrom shiplib.display import viscous\n"
        "viscous.added_drag = partial(viscous.added_drag, refinement=0.45)\n"
    )
    cell = command.Inputs.cell
    monkeypatch.setattr(command.Inputs, "cell", lambda *args: coarse + cell(*args))
    assert report("--viscous") == 0
    text = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "Form drag and separation" in text and "Reversed flow, forebody" in text
    assert re.search(r"“No bulb” changes the viscous resistance by [+−]\d\.\d %", text)
