"""The stock sections as rows, for `sizer sections`, `sizer.sections` and the service."""

from __future__ import annotations

from typing import Any

from problems.inputs.faults import Fault
from problems.inputs.names import plain
from problems.inputs.profile_names import find, narrowed
from problems.mechanics.sections import stocked
from problems.stock.profiles import SIZES, Profile, profiles


def matching_sections(pattern: str) -> list[str]:
    """The names that a pattern, a family, a name or a part of one matches. Raises Fault."""
    try:
        return narrowed(find(pattern), SIZES)
    except Fault:
        part = plain(pattern)
        if names := [name for name in profiles() if part in plain(name)]:
            return names
        raise


def list_sections(pattern: str) -> list[dict[str, Any]]:
    """A row for each match, in powers of mm and kg/m."""
    try:
        return [section_row(profiles()[name]) for name in matching_sections(pattern)]
    except Fault:
        return []


def section_row(profile: Profile) -> dict[str, Any]:
    section = stocked(profile)
    sizes = ("depth", "width", "web", "flange", "wall", "design_wall")
    return {
        "name": profile.name,
        "family": profile.family,
        "shape": profile.shape,
        **{key: getattr(profile, key) or None for key in sizes},
        "mass": profile.mass,
        "area": profile.area,
        "Ix": profile.second_moment,
        "Iy": profile.side_second_moment,
        "Zx": section.modulus,
        "Zy": section.side_modulus,
        "J": profile.torsion_constant,
        "Cw": profile.warping_constant or None,
        "source": profile.source,
        "checked": profile.checked,
    }
