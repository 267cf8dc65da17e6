"""The Wigley hull as sections, as panels, and on a yard's sheet."""

import numpy as np
import pytest

import shiplib as sl

pytestmark = pytest.mark.filterwarnings("ignore:.*too coarse")
X, Z = np.linspace(0, 100, 11), np.linspace(0, 6.25, 6)
Y = 5 * np.outer(1 - (X / 50 - 1) ** 2, 1 - (1 - Z / 6.25) ** 2)
# The trapezium rule on each parabola.
VOLUME = 4 / 9 * 6250 * 0.99**2
FOOT = 0.3048


def line(*cells, between=","):
    return between.join(f"{cell:.6g}" if isinstance(cell, float) else str(cell) for cell in cells)


def blocks(head, point):
    rows = ([head(x), *map(point, [x] * 6, ys, Z)] for x, ys in zip(X, Y, strict=True))
    return [text for block in rows for text in block]


def ghs(shift=0.0):
    shape = blocks(lambda x: line(x / FOOT, 6), lambda x, y, z: line(y / FOOT, z / FOOT, 0, "0."))
    tank = ["*", "T", 2, "9,2", "0,1", "3,5", "20,2", "0,1", "3,5", "**", "T.C", 0, 1, "0,0,0", "T"]
    hull = ["*", "S1", 11, *shape, "0,0,0", "**", "C1", 0, "1.", line(shift / FOOT, 0, 0), "S1"]
    parts = ["***", "OIL\\Fuel", "FUEL OIL", 4, 0.87, "0,0,0", 1, "T.C", 0]
    parts += ["***", "HULL", "SALT WATER", 1, 1.025, "0,0,0", 1, "C1"]
    return ["Trial", "\\A comment", "P:M", *tank, *hull, *parts, "****"]


def gdf(columns=10, unit=1.0):
    grid = (
        np.stack(np.broadcast_arrays(X[:, None] - 50, Y, Z - 6.25), axis=-1)[: columns + 1] / unit
    )
    panels = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)
    head = ["Trial", f"1.0 {9.81 / unit:.3f}", f"{int(columns == 5)} 1", 5 * columns]
    return [*head, *(line(*panel, between=" ") for panel in panels.reshape(-1, 12))]


def grid(head, more=lambda x: ()):
    return [*head, *(line(x, *ys, *more(x)) for x, ys in zip(X, Y, strict=True))]


def points(head, point):
    return [head, *(line(*point(i, j)) for i in range(11) for j in range(6))]


WATERLINES = line("Station", *(f"WL {z:g}" for z in Z))
FORMS = {
    "bow.gf": ghs(),
    "midships.gf": ghs(-50),
    "anywhere.gf1": ghs(-37),
    "half.gdf": gdf(),
    "quarter.gdf": gdf(5, FOOT),
    "counted.dat": blocks(lambda x: line(x, 6, "frame"), lambda x, y, z: line(y, z)),
    "heights first.dat": blocks(lambda x: f"x = {x:g}", lambda x, y, z: line(z, y, between=" ")),
    "stations.txt": blocks(lambda x: f"Station {x:g}", lambda *p: line(*p, between="  ")),
    "beside.csv": grid([f"{WATERLINES},Station,Buttock 1,B2,B3,Keel"], lambda x: (x, 1, "-", 3, 0)),
    "banners.csv": grid([",Half-breadths,,,,,,Heights", line("x", *Z, 1, 2)], lambda x: (3, 4)),
    "below.csv": [
        *grid([WATERLINES]),
        "Heights above base",
        "Station,1,2,3",
        "0,4,5,6",
        "10,1,2,3",
    ],
    "indexed.csv": points(
        "station_index,station_x,waterline_no,waterline_z,half_breadth_y",
        lambda i, j: (i, X[i], j, Z[j], Y[i, j]),
    ),
    "shares.csv": points(
        "x_over_L,z_over_L,y_over_L", lambda i, j: (X[i] / 100, Z[j] / 100, Y[i, j] / 100)
    ),
}


@pytest.fixture
def read(tmp_path):
    def read(name, lines, **options):
        (tmp_path / name).write_text("\n".join(map(str, lines)), encoding="utf-8")
        return sl.read_hull(tmp_path / name, **{"draught": 6.25, "length": 100} | options)

    return read


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_same_hull(read, name):
    hull = read(name, FORMS[name])
    assert hull.volume == pytest.approx(VOLUME, rel=1e-3)
    assert hull.hydrostatics().lcb == pytest.approx(50, abs=0.3)


def test_a_ghs_file_is_read_in_the_encoding_that_is_given(tmp_path):
    text = "\n".join(map(str, ghs())).replace("HULL", "ΣΚΑΦΟΣ")
    (tmp_path / "greek.gf").write_bytes(text.encode("cp737"))
    hull = sl.read_hull(tmp_path / "greek.gf", draught=6.25, length=100, encoding="cp737")
    assert any("ΣΚΑΦΟΣ" in detail for *_, detail in hull._account)


def test_fractions_of_the_draught_and_the_beam(read):
    rows = points("x/L,z/T,y_over_B", lambda i, j: (X[i] / 100, Z[j] / 6.25, Y[i, j] / 10))
    with pytest.warns(sl.RangeWarning, match="fractions of the draught"):
        assert read("shares.csv", rows, beam=10).volume == pytest.approx(VOLUME, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "lines", "cause"),
    [
        ("short.gdf", gdf()[:-3], "cut short"),
        ("patches.gdf", [*gdf()[:3], "2 1", "0 0 0"], "higher-order"),
        ("short.gf", [row for k, row in enumerate(ghs()) if k != 30], "GHS geometry file, but"),
        ("boat.FCStd", ["PK"], "FreeCAD's; export it as IGES"),
        ("twice.csv", [*grid([WATERLINES]), WATERLINES, "0,0,0,0,0,0,0", "10,0,648"], "two tables"),
    ],
)
def test_what_cannot_be_read_is_named(read, name, lines, cause):
    with pytest.raises(ValueError, match=cause):
        read(name, lines)


def test_a_hidden_surface_is_left_out_and_a_comment_is_allowed(read):
    def patch(number, width, status):
        """The side of a V-shaped trough, as a bilinear B-spline."""
        corners = [v for z in (0, 8) for x in (0, 100) for v in (x, width * z // 8, z)]
        values = line(128, 1, 1, 1, 1, 0, 0, 1, 0, 0, *[0, 0, 1, 1] * 2, 1, 1, 1, 1), line(*corners)
        texts, at = [f"{values[0]},", f"{values[1]},0,1,0,1; a side"], 2 * number + 1
        heads = [f"{128:8}{at:8}{f'{0:8}' * 6}{status}", f"{128:8}{0:8}{0:8}{2:8}{0:8}".ljust(72)]
        return (
            [f"{text}D{at + k:7}" for k, text in enumerate(heads)],
            [f"{text:64}{at:8}P{at + k:7}" for k, text in enumerate(texts)],
        )

    settings = "1H,,1H;,1HA,1HA,1HA,1HA,32,38,6,308,15,1HA,1.,6,1HM,1,1.,1HA,1e-6,100.;"
    (shown, its), (hidden, others) = patch(0, 8, "00000000"), patch(1, 16, "01000000")
    lines = [f"{'':72}S{1:7}", f"{settings:72}G{1:7}", *shown, *hidden, *its, *others]
    lines += [f"S{1:7}G{1:7}D{4:7}P{4:7}".ljust(72) + f"T{1:7}"]
    assert read("box.igs", lines).volume == pytest.approx(100 * 6.25**2, rel=1e-3)
    with pytest.raises(ValueError, match="lacks 4 of its values"):
        read("box.igs", [text.replace(",0,1,0,1;", ";        ") for text in lines])
