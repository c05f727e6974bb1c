"""A random shaft, shaft line or reducer, turned into one that is proved to DIN 743."""

from functools import wraps

from problems.mechanics.din743.notches import SPLINES

STEELS = ("S235", "E335", "C45", "42CrMo4", "34CrNiMo6", "16MnCr5", "18CrNiMo7-6", "31CrMoV9")


def notch(draw):
    kind = draw.choice(("shoulder", "groove", "keyseat", "press-fit", "ring-groove", "spline"))
    found = {"kind": kind}
    if kind in ("shoulder", "groove", "ring-groove"):
        found |= {"ratio": draw.spread(1.01, 1.6), "radius": draw.length(0.003, 0.2)}
    if kind == "ring-groove":
        found["width"] = draw.length(0.02, 0.2)
    return found | ({"form": draw.choice(list(SPLINES))} if kind == "spline" else {})


def sometimes_to_din743(generator):
    @wraps(generator)
    def drawn(draw):
        spec = generator(draw)
        if not draw.chance(0.2):
            return spec
        draw.scalable = False  # most of its factors follow the size
        for key in ("fatigue", "require", "crack", "theory", "minimize"):
            spec.pop(key, None)
        spec["din743"] = draw.some(
            0.35,
            case=1,
            roughness=draw.length(1e-5, 1e-4),
            peak_ratio=draw.spread(1, 3),
            hardened=True,
            treatment_factor=draw.spread(1, 1.3),
        )
        if generator.__name__ == "reducer":
            steel = {"name": "grouped", "yield": "700 MPa", "ultimate": "950 MPa", "price": 2}
            steel |= {"E": "210 GPa", "G": "81 GPa", "density": "7850 kg/m^3", "steel_group": "qt"}
            return spec | {"shaft_material": steel}
        spec |= {"catalog": "din743", "material": draw.choice(STEELS)}
        spec.pop("notch", None)
        if "profile" not in spec.get("size", {}) and draw.chance(0.7):
            spec["notch"] = notch(draw)
        return spec

    return drawn
