"""A reducer from above: both shafts, with their gears, keys and bearings."""

from __future__ import annotations

from sizer.answers.result_record import ResultRecord
from sizer.render.sketches.paper import OTHER, WIDTH, Paper, box
from sizer.render.wording import number


def draw(paper: Paper, result: ResultRecord) -> None:
    size, details, layout = result.size, result.details, result.sized.model.layout  # type: ignore[attr-defined]
    face, module = size["face_width"], size["module"]
    scale = min(400 / details["overall_width"], 300 / details["overall_length"])
    half, centres = face / 2 * scale, details["centre_distance"] * scale
    start, shoulder, _, end = ((x - layout.gear(face)) * scale for x in (0.0, *layout.ends(face)))
    bearing, ring = layout.span(face) / 2 * scale, layout.offset / 2 * scale
    for side, gear, level, way in (("input", "pinion", 0.0, 1), ("output", "wheel", centres, -1)):
        centre = WIDTH / 2 + level * 1j
        journal, seat = (size[f"{side}_{part}"] / 2 * scale for part in ("journal", "seat"))
        pitch = details[f"{gear}_pitch_diameter"] / 2 * scale
        tip = half + (pitch + module * scale) * 1j
        paper.shape(box(centre - tip, centre + tip))
        paper.axis(centre - half - 5 + way * pitch * 1j, centre + half + 5 + way * pitch * 1j)
        for x in (-bearing, bearing):
            race = ring + 1.9 * journal * 1j
            paper.shape(box(centre + x - race, centre + x + race), fill=OTHER)
        upper = [(start, journal), (shoulder, journal), (shoulder, seat), (-shoulder, seat)]
        upper += [(-shoulder, journal), (end, journal)]
        outline = [complex(way * x, y) for x, y in upper]
        paper.shape([centre + p for p in (*outline, *(p.conjugate() for p in outline[::-1]))])
        key = complex(size[f"{side}_key"], details[f"{side}_key_width"]) / 2 * scale
        paper.shape(box(centre - key, centre + key), fill=OTHER)
        paper.axis(centre + way * (start - 8), centre + way * (end + 8))

        stub = centre + way * start
        text = f"{side} Ø {paper.size(size[f'{side}_journal'])}"
        paper.measure(stub - journal * 1j, stub + journal * 1j, -way * 16, text)
        label = centre - way * (end + 14 + 0j) - way * (1.9 * journal + 30) * 1j
        corner = centre + way * (shoulder + 2) - way * seat * 1j
        paper.leader(corner, label, f"seat Ø {paper.size(size[f'{side}_seat'])}")
        section = [details[f"{side}_key_width"], details[f"{side}_key_height"], size[f"{side}_key"]]
        text = " × ".join(
            [*(paper.size(x).split()[0] for x in section[:2]), paper.size(section[2])]
        )
        paper.leader(centre - way * key.imag * 1j, label - way * 18j, f"key {text}")

    top = WIDTH / 2 - (details["pinion_pitch_diameter"] / 2 + module) * scale * 1j
    paper.measure(top - half, top + half, -22j, f"face width {paper.size(face)}")
    bottom = WIDTH / 2 + centres * 1j
    drop = (details["wheel_pitch_diameter"] / 2 + module) * scale + 18
    text = f"bearings {paper.size(details['bearing_span'])}"
    paper.measure(bottom - bearing, bottom + bearing, drop * 1j, text)
    right = WIDTH / 2 + end + 8
    text = f"centres {paper.size(details['centre_distance'])}"
    paper.measure(right, right + centres * 1j, 24 + 0j, text)
    pitch = f"module {paper.size(module)}"
    if "diametral_pitch" in size:
        pitch = f"diametral pitch {number(size['diametral_pitch'])}"
    paper.caption(f"{size['teeth']} and {details['wheel_teeth']:.0f} teeth, {pitch}.")
