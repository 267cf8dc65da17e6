import gzip
import io
import re

import cascadio
import numpy as np
import pytest
from trimesh import load_mesh

from shiplib import Bulb, Hull, RangeWarning, read_hull
from shiplib.files import reading_report
from shiplib.files.hulls import cad
from shiplib.geometry import parent_hull

pytestmark = pytest.mark.filterwarnings("error::shiplib.RangeWarning")

# Half a Wigley hull, 60 × 8 × 4 m, is exactly this biquadratic patch.
NET = [[(x, 8 * (x == 30) * (z > 0), z) for z in (0, 2, 4)] for x in (0, 30, 60)]
VOLUME = 4 / 9 * 60 * 8 * 4
UNITS = {
    "m": (1, "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT($,.METRE.))"),
    "mm": (1e-3, "(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))"),
    "in": (0.0254, "(CONVERSION_BASED_UNIT('INCH',#31) LENGTH_UNIT() NAMED_UNIT(#33))"),
}


def step(unit="mm", drop=0.0):
    metres, declared = UNITS[unit]
    points = (np.reshape(NET, (9, 3)) - [0, 0, drop]) / metres
    entities = {
        1: "APPLICATION_CONTEXT('')",
        2: "PRODUCT_CONTEXT('',#1,'mechanical')",
        3: "PRODUCT('hull','hull #9999','',(#2))",
        4: "PRODUCT_DEFINITION_FORMATION('','',#3)",
        5: "PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design')",
        6: "PRODUCT_DEFINITION('','',#4,#5)",
        7: "PRODUCT_DEFINITION_SHAPE('','',#6)",
        8: "SHAPE_DEFINITION_REPRESENTATION(#7,#9)",
        9: "GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION('',(#10),#20)",
        10: "GEOMETRIC_SET('',(#11))",
        11: "B_SPLINE_SURFACE_WITH_KNOTS('',2,2,((#40,#41,#42),(#43,#44,#45),(#46,#47,#48)),"
        ".UNSPECIFIED.,.F.,.F.,.F.,(3,3),(3,3),(0.,1.),(0.,1.),.UNSPECIFIED.)",
        20: "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((#30))"
        " REPRESENTATION_CONTEXT('',''))",
        30: declared,
    }
    if unit == "in":
        entities |= {31: "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#32)", 32: UNITS["mm"][1]}
        entities |= {33: "DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"}
    for k, (x, y, z) in enumerate(points, 40):
        entities[k] = f"CARTESIAN_POINT('',({x:f},{y:f},{z:f}))"
    head = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    head += "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"
    body = "".join(f"#{k}={entity};\n" for k, entity in entities.items())
    return f"ISO-10303-21;\nHEADER;{head}ENDSEC;\nDATA;\n{body}ENDSEC;\nEND-ISO-10303-21;\n"


@pytest.fixture
def read(tmp_path):
    def reader(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_hull(tmp_path / name, **{"draught": 4, "length": 60} | options)

    return reader


@pytest.fixture(scope="module")
def barge(tmp_path_factory):
    """A box 60 × 8 × 6 m, as IGES."""
    file = tmp_path_factory.mktemp("cad") / "barge.igs"
    Hull(x=[0, 60], z=[0, 6], half_breadth=[[4, 4], [4, 4]], draught=4).to_iges(file)
    return file.read_text()


@pytest.mark.parametrize("unit", UNITS)
def test_half_a_hull_in_step_is_read_in_the_unit_that_it_declares(read, unit):
    hull = read("hull.stp", step(unit, drop=4), origin=(0, 0, -4 / UNITS[unit][0]))
    assert hull.volume == pytest.approx(VOLUME, rel=0.002)
    assert re.match(f"STEP, in {unit}: .* half a hull", reading_report(hull).detail[0])


def test_an_origin_in_metres_is_noticed_in_a_file_in_millimetres(read):
    with pytest.warns(RangeWarning, match="only in metres"):
        hull = read("HULL.STEP.gz", gzip.compress(step(drop=4).encode()), origin=(0, 0, -4))
    assert hull.volume == pytest.approx(VOLUME, rel=0.002)


def test_iges_is_read_in_the_unit_that_it_declares_unless_that_is_overruled(read, barge):
    in_feet = barge.replace("6,1HM,1,1.,", "4,2HFT,1,1,").replace("\n", "\r\n")
    assert read("a.iges", in_feet, draught=1, length=None).volume == pytest.approx(480 * 0.3048**2)
    assert read("unnamed", in_feet, units="m").volume == pytest.approx(1920)


@pytest.mark.slow
def test_open_cascade_reads_back_a_bulbous_hull_with_its_volume(tmp_path):
    bare = parent_hull(length=120, beam=20, draught=7, block_coefficient=0.7)
    hull = bare.with_bulb(Bulb(length=4, breadth=3, height=3.8, area=12))
    hull.to_iges(tmp_path / "hull.iges")
    model = cascadio.load(
        (tmp_path / "hull.iges").read_bytes(), "iges", tol_linear=10, tol_angular=2
    )
    to_the_deck = 2 * np.trapezoid(np.trapezoid(hull.half_breadth, hull.z), hull.x)
    enclosed = load_mesh(io.BytesIO(model), "glb").volume / 1e9
    assert enclosed == pytest.approx(to_the_deck, rel=0.003)
    back = read_hull(tmp_path / "hull.iges", draught=7, length=120)
    assert back.volume == pytest.approx(hull.volume, rel=0.003)
    assert back.particulars().bulb_area == pytest.approx(12, rel=0.03)
    with pytest.raises(FileExistsError):
        hull.to_iges(tmp_path / "hull.iges")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "per_metre"), [("kcs.iges", 1), ("kcs.step", 1000)])
def test_the_kcs_has_its_published_volume(shared, name, per_metre):
    origin = np.array([115, 0, -10.8]) / 31.6 * per_metre
    options = {"draught": 10.8, "length": 230, "scale": 31.6, "bow": "-x", "origin": origin}
    hull = read_hull(shared / "data/cad" / name, **options)
    assert hull.volume == pytest.approx(52_030, rel=0.003)


def test_a_file_that_is_damaged_or_has_no_surfaces_is_refused(read, barge):
    lines = barge.splitlines(keepends=True)
    for name, content, message in (
        ("a.igs", barge[:30_000], "cut short"),
        ("a.igs", "".join(lines[:50] + lines[60:]), "lines are missing"),
        ("a.igs", barge.replace("     128", "     126"), "holds no surfaces"),
        ("a.igs", bytes(range(256)) * 40, "does not start as an IGES"),
        ("a.igs", barge.replace("4.000000", "4.0x#?00", 9), "is not a number"),
        ("a.stp", step()[:700], "cut short"),
        ("a.stp", re.sub("#44=.*", "", step()), "#44 is missing"),
        ("a.stp", step().replace("SURFACE", "CURVE"), "holds no surfaces"),
        ("a.stp", step().replace("(3,3),(3,3)", "(9,9),()"), "is damaged"),
        ("a.stp", b"ISO-10303-21;" + bytes(51_000_000), "above the limit of 50 MB"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nl 1 2", "holds no surfaces"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nf 1 2 3", "corner that is missing"),
        ("a.obj", "v 0 0 0\nv 1 0", "line 2 is damaged"),
        ("a.3dm", "3D Geometry", "export it as IGES, STEP or STL"),
    ):
        with pytest.raises(ValueError, match=message):
            read(name, content)


def test_a_mesher_that_crashes_or_hangs_is_a_refusal(read, barge, monkeypatch, tmp_path):
    monkeypatch.setattr(cad, "__file__", str(tmp_path / "cad.py"))
    monkeypatch.setattr(cad, "MAX_SECONDS", 0.5)
    for code, message in (("os._exit(139)", "could not read"), ("time.sleep(60)", "within 0.5 s")):
        (tmp_path / "cad_worker.py").write_text(f"import os, time; {code}")
        with pytest.raises(ValueError, match=message):
            read("a.igs", barge)


def test_an_obj_file_of_quadrilaterals_with_y_up(read):
    corners = "\n".join(f"v\t{x}  {z} {y}" for x in (0, 60) for y in (-4, 4) for z in (0, 6))
    faces = "f 1/1/1 2/1/1 6/1/1 5/1/1\nf -6//1 -5//1 \\\n -1//1 -2//1 # side\nf 1 3 7 5"
    hull = read("box.obj", f"mtllib none.mtl\no hull\n{corners}\nvn 0 0 1\n{faces}", up="+y")
    assert hull.volume == pytest.approx(1920)


def test_an_ascii_stl_file_may_be_spaced_in_any_way(read):
    sides = [[(0, 4, 0), (60, 4, 0), (60, 4, 6)], [(0, 4, 0), (60, 4, 6), (0, 4, 6)]]
    sides += [[(x, -y, z) for x, y, z in side] for side in sides]
    loops = ("".join(f"\tVERTEX\t{x}  {y}\t{z}\n" for x, y, z in side) for side in sides)
    facets = "".join(f"facet  normal\t0 1 0\nouter\tloop\n{v}endloop\nendfacet\n" for v in loops)
    text = f"solid vertex 1 2 3\n{facets}endsolid"
    assert read("box.stl", text).volume == pytest.approx(1920)
    assert read("box.gz", gzip.compress(text.encode())).volume == pytest.approx(1920)
