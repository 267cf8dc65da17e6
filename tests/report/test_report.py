import ast
import errno
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import trimesh
from bs4 import BeautifulSoup
from playwright.sync_api import sync_playwright

import shiplib as sl
from shiplib.cli import main
from shiplib.files.hulls.writing import write_offsets
from shiplib.geometry import parent_hull
from shiplib.report import command, watch
from shiplib.report.wording import in_command_words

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
    owner += ["--refit-year", "2028", "--fuel", "MGO"]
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
    first = page.select_one(".first")
    assert first.img and all(name in first.text for name in command.HULL_FILES)
    assert "payback" not in text and "non-linear" not in text and "m/s" not in text
    assert not page.find("td", string="2027") and page.find("td", string="2030")
    assert page.find("td", string="700").find_next("td").text == "given"
    assert page.find("td", string="250").find_next("td").text == "assumed"
    assert "B-series screw" in text and "assumed efficiency" not in text
    assert "Exercise" not in text and "zero speed" in text
    assert "too slow" in page.select_one(".finding").text

    hull = sl.read_hull(out / "new-offsets.csv", draught=8.5, length=150)
    assert sl.kracht_parameters(hull).section_area == pytest.approx(16, rel=0.05)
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
        (["--max-protrusion", "-1"], "--max-protrusion is -1 m"),
        (["--cut", "140"], "--cut is 140 m"),
        (["--keep-out", "1", "5", "0", "3", "0", "9"], "--keep-out spans x = 1 to 5 m"),
        (["--frame-spacing", "700"], "not mm"),
        (["--wave-height", "3"], "--wave-period"),
        (["--wave-height", "3", "--wave-period", "8", "--wave-heading", "150"], "--wave-heading"),
        (["--blades", "5"], "--propeller-diameter"),
        (["--towing-test", "runs.csv"], "--model-length"),
        (["--trim-table"], "leave out --quick"),
        (["--block-coefficient", "0.6"], "cannot go with a hull's file"),
        (["--carbon-share", "50"], "--carbon-share is 50"),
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


def test_a_cure_is_given_in_the_commands_own_options():
    said = 'at 8.23111 m/s, pass up="-z" and origin=(0, 0, -6.5), or length=119.7.'
    assert (
        in_command_words(said) == "at 16 kn, pass --up=-z and --origin 0 0 -6.5, or --length 119.7."
    )


def test_a_full_disk_at_the_end_loses_no_result(report, tmp_path, monkeypatch, capsys):
    made, copy = [], shutil.copyfile

    def making(inputs, scratch, parts):
        made.append([(scratch / name).write_text(name, "utf-8") for name in command.FILES])
        return scratch

    def filling(source, target):
        if target.parent == tmp_path / "out" and "report" in target.name:
            raise OSError(errno.ENOSPC, "No space left on device")
        copy(source, target)

    monkeypatch.setattr(command, "_made", making)
    monkeypatch.setattr(shutil, "copyfile", filling)
    assert report() == 1 and not list((tmp_path / "out").iterdir())
    assert "No space left on device. The results are kept" in capsys.readouterr().err
    monkeypatch.setattr(shutil, "copyfile", copy)
    assert report() == 0 and len(made) == 1
    assert (tmp_path / "out" / "report.html").read_text("utf-8") == "report.html"


@pytest.mark.slow
@pytest.mark.browser
@pytest.mark.usefixtures("unfinished")
def test_a_new_ship_from_her_main_dimensions_and_a_sea_trial(tmp_path, chromium):
    (trial := tmp_path / "trial.csv").write_text("V [kn],PD [kW]\n17,4400\n20,8000\n", "utf-8")
    ship = "--length 120 --beam 19 --draught 6.5 --block-coefficient 0.6 --speed-kn 19"
    own = "--propeller-diameter 4.6 --blades 5 --fuel-price 700 --frame-spacing 0.75 --quick"
    own += " --wave-height 3 --wave-period 7"
    options = [*ship.split(), *own.split(), "--sea-trial", str(trial), "--out", str(tmp_path / "r")]
    assert main(["report", *options]) == 0
    text = (tmp_path / "r" / "report.html").read_text(encoding="utf-8")
    assert "lines are invented" in text and "scaled to your sea trial" in text
    assert "screw of 4.6 m, with 5 blades" in text and "Cost of the refit" not in text
    # The trial's own curve, which is a straight line in logarithms.
    table = BeautifulSoup(text, "html.parser").find("th", string="Energy [%]").find_parent("table")
    power = float(table("td")[-3].text.replace(",", ""))
    assert power == pytest.approx(4400 * (19 / 17) ** (np.log(8 / 4.4) / np.log(20 / 17)), rel=2e-3)
    sea = BeautifulSoup(text, "html.parser").find("th", string="Added by waves [kN]")
    calm, added, saving, at_sea = (
        float(cell.text.replace("−", "-")) for cell in sea.find_parent("table")("td")[-4:]
    )
    assert 0.1 < added / calm < 0.5
    assert at_sea == pytest.approx(saving * calm / (calm + added), abs=0.11)
    frames = np.loadtxt(tmp_path / "r" / "new-bow-frames.csv", delimiter=",", skiprows=1)
    assert np.diff(frames[:, 0]) == pytest.approx(0.75)

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        page.set_viewport_size({"width": 360, "height": 700})
        page.goto((tmp_path / "r" / "report.html").as_uri())
        for heading in page.locator("th", has_text="Saving [%]").all():
            assert (box := heading.bounding_box())["x"] + box["width"] <= 360
        # A4 is the narrower paper, and Letter the shorter: 178 by 247 mm within the margins.
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 672, "height": 933})
        for part in page.locator("figure, .first, table").all():
            box = part.bounding_box()
            assert box["x"] + box["width"] <= 673 and box["height"] <= 933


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
@pytest.mark.parametrize("flags", [[], pytest.param(["--no-fair"], marks=pytest.mark.weekly)])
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
