"""From spot readings to a map and its zones."""

import io
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace
from PIL import Image
from pytest import approx
from scipy.interpolate import RBFInterpolator
from sites import joinery

from noise_desk.core.exposure.plan import Reading
from noise_desk.core.site.mapping.floor_plan import FloorPlan, Marker, Outline, Spot, scaled
from noise_desk.core.site.mapping.geometry import area_of, contains
from noise_desk.core.site.mapping.kriging import Kriging
from noise_desk.core.site.mapping.surface import surface_of
from noise_desk.document.map_layout import BAND_COLOURS
from noise_desk.project import tree
from noise_desk.project.model import Project
from noise_desk.project.results import Results
from noise_desk.readers import plan_picture
from noise_desk.wording.language import language
from noise_desk.wording.refusal import Refusal
from noise_desk.writers.png import map_png

EXAMPLE = ((0, 0, 80), (10, 0, 82), (0, 10, 84), (10, 10, 81), (4, 3, 92))
SQUARE = ((0, 0), (10, 0), (10, 10), (0, 10))


def plan_of(*spots, **fields):
    own = tuple(Spot(x_m=x, y_m=y, level_db=level) for x, y, level in spots)
    return FloorPlan(**{"width_m": 10, "height_m": 10, "spots": own} | fields)


def mapped(plan, project=None):
    return Results().of_plan(project or Project(), plan)


def levels_at(noise_map, *points):
    return noise_map.at(np.array(points, float)).levels_db.tolist()


def codes(plan, project=None):
    return [each.code for each in surface_of(mapped(plan, project), 10_000).findings]


def table(tmp_path, text):
    (tmp_path / "spots.csv").write_text(text.replace("|", "\n"), "utf-8")
    return tmp_path / "spots.csv"


def test_the_worked_example():
    noise_map = mapped(plan_of(*EXAMPLE))
    (kriging,) = noise_map.krigings
    assert levels_at(noise_map, (5, 5), (8, 2)) == approx([88.917, 85.484], abs=5e-4)
    assert np.sqrt(np.diag(kriging.covariances(np.array([(5.0, 5), (8, 2)])))) == approx([4.268, 4.336], abs=5e-4)
    assert (kriging.slope, kriging.residuals_db[-1]) == approx((5.672, 10.612), abs=5e-4)


@given(st.integers(0, 10**6), st.integers(4, 40))
def test_the_map_reproduces_every_reading_and_agrees_with_scipy(seed, count):
    chance = np.random.default_rng(seed)
    points, levels = chance.uniform(0, 30, (count, 2)), chance.uniform(70, 100, count)
    kriging, others = Kriging(points, levels), chance.uniform(0, 30, (20, 2))
    assert kriging.levels_at(points)[0] == approx(levels)
    assert kriging.levels_at(others)[0] == approx(RBFInterpolator(points, levels, kernel="linear")(others))


def test_beyond_the_spots_is_hatched_and_far_from_them_blank():
    found = mapped(plan_of(*EXAMPLE)).at(np.array([(10.0, 5), (11, 1), (40, 40)]))
    assert (np.isnan(found.levels_db).tolist(), found.is_extrapolated.tolist()) == (
        [False, False, True],
        [False, True, False],
    )


def test_a_wall_keeps_rooms_apart():
    office = ((11, 1, 55), (19, 1, 55), (15, 9, 55))
    rooms = (Outline(corners=SQUARE), Outline(corners=tuple((x + 10.2, y) for x, y in SQUARE)))
    assert levels_at(mapped(plan_of(*EXAMPLE, *office, rooms=rooms)), (8, 2), (10.5, 1)) == approx(
        [85.484, 55], abs=5e-4
    )
    assert np.isnan(levels_at(mapped(plan_of(*EXAMPLE, office[0], rooms=rooms)), (11, 1))[0])


def test_a_placed_activity_is_a_spot_that_follows_its_readings():
    plan = plan_of(*EXAMPLE[:4], markers=(Marker(x_m=4, y_m=3, source="Saw"),))
    louder = tree.changed(joinery(), (("activities", "Saw"),), readings=(Reading(level_db=92),))
    assert levels_at(mapped(plan, louder), (5, 5)) == approx([88.917], abs=5e-4)
    estimated = tree.changed(joinery(), (("activities", "Saw"),), readings=(), estimated_level_db=92)
    assert len(mapped(plan, estimated).readings) == 4
    assert codes(plan, estimated) == ["loud-outside-zones"]


def test_a_proposed_zone_encloses_the_line_that_is_drawn():
    spots = ((2, 2, 79), (10, 2, 84), (18, 2, 90), (2, 8, 78), (10, 8, 86), (18, 8, 92))
    surface = surface_of(mapped(replace(plan_of(*spots), width_m=20, height_m=10)))
    (corners,), (line,) = surface.proposed_zones, surface.contour(85)
    assert contains(corners, line[1:-1]).all()


def test_a_proposed_zone_holds_the_loud_floor_until_it_is_confirmed_and_again_when_it_grows():
    plan = plan_of(*EXAMPLE)
    surface = surface_of(mapped(plan))
    (corners,) = surface.proposed_zones
    assert area_of(corners) == approx(100 * np.mean(surface.levels.levels_db > 85.05), rel=0.04)
    assert (len(corners) < 25, contains(corners, np.array([(4.0, 3), (10, 10)])).tolist()) == (True, [True, False])
    confirmed = replace(plan, zones=(Outline(corners=corners),))
    assert (codes(plan), codes(confirmed)) == (["zone-unconfirmed"], [])
    assert codes(replace(confirmed, spots=(*plan.spots[:4], replace(plan.spots[4], level_db=99)))) == [
        "zone-unconfirmed"
    ]


def test_the_next_reading_is_asked_for_in_the_gap_between_loud_and_quiet():
    spots = [(x, y, 92 if x < 5 else 78) for x in (0, 2, 8, 10) for y in (0, 5, 10)]
    assert 3.5 < surface_of(mapped(plan_of(*spots))).next_spot[0] < 6.5


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        (plan_of(), "too-few-spots"),
        (plan_of((0, 0, 70), (0, 0, 72), (5, 5, 70)), "too-few-spots"),
        (plan_of((0, 0, 70), (1, 1, 72), (5, 5.001, 70)), "spots-in-a-line"),
        (plan_of(*EXAMPLE, (4, 3, 90)), "spots-merged"),
        (plan_of(*EXAMPLE, has_scale=False), "no-scale"),
        (plan_of(*EXAMPLE, (1, 1, 900)), "out-of-range"),
        (plan_of(*EXAMPLE, (1e300, 1, 80)), "out-of-range"),
        (plan_of(*EXAMPLE, (1, None, 80), width_m=0), "not-placed"),
        (plan_of(*EXAMPLE, rooms=(Outline(corners=SQUARE[:2]),)), "outline-incomplete"),
        (plan_of(*EXAMPLE, markers=(Marker(x_m=1, y_m=1),)), "marker-without-source"),
        (plan_of((0, 0, 90), (2, 0, 91), (0, 2, 90)), "zone-end-unknown"),
        (plan_of(*((x, y, 80) for x in range(40) for y in range(26))), "too-many-spots"),
    ],
)
def test_bad_input_is_named_and_the_plan_is_still_drawn(plan, expected):
    assert expected in codes(plan)
    assert map_png(surface_of(mapped(plan), 3000), language("de")).content.startswith(b"\x89PNG")


def test_two_readings_in_one_place_count_by_energy():
    assert levels_at(mapped(plan_of(*EXAMPLE, (4, 3, 82))), (4, 3)) == approx([89.40], abs=0.005)


def test_a_scale_moves_everything_with_the_picture():
    plan = scaled(plan_of(*EXAMPLE, rooms=(Outline(corners=SQUARE),), has_scale=False), 3)
    assert (plan.has_scale, plan.width_m, levels_at(mapped(plan), (15, 15))) == (True, 30, approx([88.917], abs=5e-4))


def test_each_band_is_darker_than_the_last_also_in_grey():
    greys = [Image.new("RGB", (1, 1), each).convert("L").getpixel((0, 0)) for each in ("white", *BAND_COLOURS)]
    assert min(lighter - darker for lighter, darker in pairwise(greys)) >= 20


@pytest.mark.parametrize(
    "text",
    [
        "x,y,LAeq|0,0,80|10,0,82|0,10,84|10,10,81|4,3,92",
        "Halle 2|Nr.;Messpunkt;LAeq in dB(A);Y [m];X "
        "[m];LCpeak|1;Tor;80,0;0;0;110|2;;82;0;10,0;110|3;;84;10;0;110|4;;81;10;10;110|5;Säge;92 dB;3 m;4;130",
        "x (mm);y in cm;Pegel|0;0;80|10000;0;82|0;1000;84|10000;1000;81|4000;300;92",
        "0;0;80|10;0;82|0;10;84|10;10;81|4;3;92",
    ],
)
def test_the_command_reads_a_table_and_gives_levels_and_a_picture(command, tmp_path, text):
    places = ("--at", "5,5", "--at", "8,0;2", "--at", "-50,3")
    found = command("map", table(tmp_path, text), *places, "--png", tmp_path / "map.png", "--json").json
    assert [each["level"] for each in found["levels"]] == approx([88.917, 85.484, None], abs=5e-4)
    assert Image.open(tmp_path / "map.png").width == 2100


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("x,y,LAeq|0,0,80|1,1,82|2,2,84", (), "in a line"),
        ("x,y,LAeq|0,0,80|1,1,82", (), "at least three"),
        ("x,y,LAeq|0,0,80|1,,82|2,0,84", (), "row 3"),
        ("x,y,LAeq|0,0,80|1,5,820|2,0,84", (), "row 3"),
        ("x,y,LCpeak|0,0,80|1,5,82|2,0,84", (), "LAeq"),
        ("x (px),y (px),LAeq|0,0,80|1,5,82|2,0,84", (), "px"),
        ("x,y,LAeq|0,0,80|1,5,82|2,0,84", ("--at", "5,5,5"), "--at"),
    ],
)
def test_the_command_names_what_keeps_it_from_a_map(command, tmp_path, text, flags, cause):
    found = command("map", table(tmp_path, text), *flags)
    assert (found.status, cause in found.err) == (2, True)


def saved(image, kind):
    image.save(buffer := io.BytesIO(), kind)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("mode", "kind"), [("RGBA", "PNG"), ("1", "PNG"), ("I;16", "PNG"), ("CMYK", "JPEG"), ("RGB", "PDF")]
)
def test_a_plan_is_read_from_any_kind_of_picture_and_kept_small(mode, kind):
    blob, aspect = plan_picture.plan_picture(saved(Image.new(mode, (4000, 1000)), kind))
    assert (Image.open(io.BytesIO(blob.content)).width, aspect) == approx((3000, 0.25), rel=0.002)


@pytest.mark.parametrize(
    ("content", "cause"), [(b"text", "no whole"), (b"%PDF-1.4 x", "damaged"), (None, "million pixels")]
)
def test_a_broken_or_huge_picture_is_refused(content, cause):
    with pytest.raises(Refusal, match=cause):
        plan_picture.plan_picture(content or saved(Image.new("1", (13_000, 12_000)), "PNG"))
