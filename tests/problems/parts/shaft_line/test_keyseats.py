"""The keyseats in a shaft line's drawings, against ISO 773's table."""

import ezdxf
import pytest
from ezdxf.bbox import extents

import sizer


def drawn(folder, *places, middle=300):
    """A 40 mm segment, a 60 mm one up to `middle`, and another of 40 mm."""
    steps = ((100, 40), (middle, 60), (400, 40))
    spec = {
        "part": "shaft_line",
        "material": "C45 +QT",
        "safety_factor": 1.5,
        "length": "400 mm",
        "bearings": [{"at": "90 mm"}, {"at": "390 mm"}],
        "segments": [{"to": f"{x} mm", "diameter": f"{d} mm", "fillet": "2 mm"} for x, d in steps],
        "elements": [
            {"kind": "force", "at": f"{at} mm", "y": "100 N", "keyseat": True} for at in places
        ],
    }
    sizer.check(spec).dxf(folder / "a.dxf")
    return ezdxf.readfile(folder / "a.dxf").modelspace()


def slots(space):
    boxes = [extents([slot]) for slot in space.query("*[layer=='KEYSEATS']")]
    return [tuple(round(v, 2) for v in (b.extmin.x, b.extmax.x, b.size.y)) for b in boxes]


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        pytest.param([200], [(155, 245, 18)], id="centred, 1.5 diameters long"),
        pytest.param([110], [(101, 191, 18)], id="moved into its segment"),
        pytest.param([0], [(1, 41, 12)], id="short of halfway to a bearing"),
        pytest.param([300], [(303, 343, 12)], id="on a step, clear of the fillet"),
        pytest.param([200, 200], [(155, 245, 18)], id="two elements share one"),
    ],
)
def test_a_keyseat_has_the_standard_width_and_stays_in_its_segment(tmp_path, places, expected):
    assert slots(drawn(tmp_path, *places)) == expected


def test_the_section_has_the_standard_depth_and_the_length_is_called_assumed(tmp_path):
    space = drawn(tmp_path, 200)
    [section] = space.query("*[layer=='SECTIONS']")
    box, floor = extents([section]), min(y for _, y in section.vertices())
    assert (box.size.x, floor - box.extmin.y) == pytest.approx((60, 60 - 7), abs=0.02)
    assert "18 wide, 7 deep\nlength 90 ASSUMED" in space.query("MTEXT")[0].plain_text()


def test_a_keyseat_with_no_room_is_marked_and_not_drawn(tmp_path):
    space = drawn(tmp_path, 110, middle=120)
    assert slots(space) == []
    assert "keyseat: no key fits" in [text.dxf.text for text in space.query("TEXT")]
