"""A second derivation of the mechanics: slow, plain, and sharing no code with Sizer.

A design is a spec with bare numbers in N, mm, MPa and radians, and a cycle is a pair (min, max).
Sections are integrated strip by strip, beams are sampled along their length, and principal
stresses are eigenvalues. `rate` gives the utilization of each check, and each
figure of the result's details as "details.<name>".
"""

from tests.reference import curved, elements, members, rings

PARTS = {
    "shaft": elements.shaft,
    "bar": members.bar,
    "bracket": members.bracket,
    "beam": members.beam,
    "curved_beam": curved.curved_beam,
    "pin": elements.pin,
    "key": elements.key,
    "gear": elements.gear,
    "shell": rings.shell,
    "collar": rings.collar,
    "stress_point": elements.stress_point,
}


def rate(design):
    return PARTS[design["part"]](design)
