import json
import warnings
from base64 import b64decode

import numpy as np
import pandas as pd
import pytest

from shiplib import RangeWarning
from shiplib.display import Choice, Plot, Slider, explore, output, show, table, widgets
from shiplib.display.still import draw
from shiplib.publish.figures import opening_settings

WORDS = {"caption": "A <b>caption</b>", "alt": 'An "alt"'}
X = np.linspace(0, 1, 50)


def power_law(scale, power):
    return Plot("x", "y").line(X, scale * X**power)


def controls():
    return {"scale": Slider("Scale", [1, 2, 4], start=2, unit="m"), "power": Choice("P", [1, 2])}


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    for module in (output, widgets):
        monkeypatch.setattr(module, "display", lambda item, **_: outputs.append(item))
    return outputs


def test_a_build_ships_every_frame_on_fixed_axes(shown, monkeypatch):
    monkeypatch.setenv(output.STATIC_VARIABLE, "1")
    explore(power_law, **controls(), **WORDS)
    explorer = shown[0][output.FIGURE_MIME_TYPE]["explorer"]

    def at(value, *path):
        for key in path:
            value = explorer["pool"][value["$"]][key]
        return value

    frames = [frame[0] for frame in explorer["frames"]]
    assert len(frames) == 6 and explorer["controls"][0]["texts"] == ["1 m", "2 m", "4 m"]
    assert len({at(frame, "layout")["$"] for frame in frames}) == 1
    y = explorer["pool"][at(frames[-1], "data", 0, "y")["$"]]
    values = y["low"] + y["step"] * np.frombuffer(b64decode(y["packed"]), "<u2")
    assert values == pytest.approx(4 * X**2, abs=1e-4)


def test_too_many_frames_are_refused_before_any_is_computed(monkeypatch):
    monkeypatch.setenv(output.STATIC_VARIABLE, "1")
    with pytest.raises(ValueError, match="2500 frames"):
        explore(None, a=Slider("a", range(50)), b=Slider("b", range(50)), **WORDS)


def live_parts(box):
    *rows, panels, notes = box.children
    return rows[0].children[1], panels, notes


def test_a_panel_that_hears_is_kept_and_one_that_does_not_is_replaced(shown):
    explore(power_law, **controls(), **WORDS)
    scale, panels, _ = live_parts(shown[0])
    [deaf] = panels.children
    deaf.hello = "1"
    scale.value = 2
    [panel] = panels.children
    assert panel is not deaf and json.loads(panel.spec)["data"][0]["y"][-1] == 4
    panel.hello = "2"
    panel.heard = panel.echo
    scale.value = 0
    assert panels.children == (panel,) and json.loads(panel.spec)["data"][0]["y"][-1] == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("start", [2, 4])
def test_an_impossible_setting_and_a_doubtful_one_are_said_only_while_chosen(shown, start):
    def fussy(scale):
        if scale == 4:
            raise ValueError("4 is too <big>")
        if scale == 1:
            warnings.warn("1 is doubtful", RangeWarning, stacklevel=1)
        return power_law(scale, 1)

    explore(fussy, scale=Slider("C_B", [1, 2, 4], start=start), **WORDS)
    scale, panels, notes = live_parts(shown[0])
    assert shown[0].children[0].children[0].value == "C<sub>B</sub>"
    scale.value = 2
    assert "too &lt;big&gt;" in notes.value and panels.layout.display == "none"
    scale.value = 0
    assert notes.value.count("doubtful") == 1 and panels.layout.display is None
    scale.value = 1
    assert notes.value == ""


def test_a_slide_shows_part_of_a_figure_only_with_that_part_s_caption(shown, monkeypatch):
    monkeypatch.setenv(output.STATIC_VARIABLE, "1")
    for caption in ("Both.", ["One.", "Two."]):
        show(power_law(1, 1), power_law(1, 2), caption=caption, alt="Curves")
    whole, parted = (bundle[output.FIGURE_MIME_TYPE] for bundle in shown)
    assert [words for _, words in whole["slides"] + parted["slides"]] == ["Both.", "One.", "Two."]
    assert parted["caption"] == "One. Two."


def test_a_start_must_be_among_the_values():
    with pytest.raises(ValueError, match="start is 3"):
        Slider("Scale", [1, 2], start=3)


def test_text_stays_text(shown):
    name = r"<script>$\oops$"
    show(Plot(name, name, name).line(X, X, name), **WORDS)
    table(pd.DataFrame({name: [name], "C_B": [np.nan]}), name)
    html = "".join(bundle["text/html"] for bundle in shown)
    assert "<script>" not in html and "<b>" not in html and "C<sub>B</sub>" in html


@pytest.mark.filterwarnings("error")
def test_a_label_that_starts_with_an_underscore_stays_in_the_legend():
    figure = draw([Plot("x", "y").line(X, X, "_old").line(X, 2 * X, "new")])
    figure.draw_without_rendering()
    shown = [text.get_text().strip("\u200b") for text in figure.subfigs[0].legends[0].get_texts()]
    assert shown == ["_old", "new"]


def test_paper_names_a_slider_as_its_author_wrote_it(shown, monkeypatch):
    monkeypatch.setenv(output.STATIC_VARIABLE, "1")
    explore(lambda scale: power_law(scale, 1), scale=Slider("R_T & <2", [3], unit="m"), **WORDS)
    assert opening_settings(shown[0][output.FIGURE_MIME_TYPE]) == " (Shown at R_T & <2: 3 m.)"
