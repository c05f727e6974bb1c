"""What is said, and what is refused, when a part is made of a stock section."""

from __future__ import annotations

from collections.abc import Iterator

from problems.checks.notch import NotchTable
from problems.inputs.dimensions import Tie
from problems.inputs.faults import Fault
from problems.inputs.notes import Notes
from problems.inputs.shape import Shape
from problems.stock.profiles import SIZES, Profile


def stock_faults(size: Shape, objective: str, notch: NotchTable | None) -> Iterator[Fault]:
    """What cannot be asked of the candidates."""
    lengths = {f"notch.{key}": getattr(notch, key, None) for key in ("radius", "hole")}
    named = {path: tie.dimension for path, tie in lengths.items() if isinstance(tie, Tie)}
    for path, name in (named | {"minimize": objective}).items():
        if name in size.reported() and any(name not in SIZES[own] for own in size.stock.shapes):
            fix = "Set size.shape, or name sections of one shape"
            yield Fault(path, f"not all of the profiles have a `{name}`", fix)
    yield from net_section_faults(size, notch)


def net_section_faults(
    size: Shape, notch: NotchTable | None, path: str = "notch"
) -> Iterator[Fault]:
    """Sizes are net at a shoulder or a groove, and a stock section's are not."""
    if (
        size.rolled
        and notch is not None
        and notch.kind in ("shoulder", "groove", "ring-groove", "spline")
    ):
        reason = f"a {notch.kind} cut in a stock section leaves less than its table gives"
        yield Fault(f"{path}.kind", reason, "Give the shape and its net dimensions, not a profile")


def note_stock(size: Shape, profile: Profile, twisted: bool, notes: Notes) -> None:
    """How the names were read, and what the table's figures rest on."""
    for reading in size.stock.readings:
        notes.assume(reading)
    if profile.design_wall < profile.wall:
        notes.assume(
            f"Strength and stiffness are those of the design wall, {profile.design_wall:.3g} mm; "
            f"mass is that of the nominal {profile.wall:.3g} mm."
        )
    if twisted and profile.slope:
        notes.warn(
            "The tabulated J of a section with tapered flanges is up to 16 % above finite "
            "elements, so it may twist that much more."
        )
    if twisted and profile.shape == "box" and profile.family.startswith("HSS"):
        notes.warn(
            "The tabulated torsion modulus of an HSS gives the mean stress in its wall. At the "
            "outer face of a thick wall the stress is up to 30 % higher, which counts in fatigue."
        )
