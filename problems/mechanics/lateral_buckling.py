"""Beams that tip sideways: lateral-torsional buckling. In N, mm and MPa."""

from __future__ import annotations

from solvers.expressions.algebra import Value, maximum, minimum, sqrt
from solvers.expressions.tracing import named

EUROCODE = "EN 1993-1-1, 6.3.2.2"
IMPERFECTIONS = {"b": 0.34, "d": 0.76}
"""α by buckling curve (EN 1993-1-1, Table 6.3)."""
PLATEAU, CLOSED_PLATEAU = 0.2, 0.4
"""The slenderness up to which nothing is lost. The longer is λLT,0 (EN 1993-1-1, 6.3.2.2 (4))."""
CANTILEVER, OVERHANG = 2.0, 3.0
"""Effective over actual length, with a free tip and loads through the shear centre.

A cantilever is built in, and its 2 is exact under a uniform moment. An overhang runs on over its
support, where it can warp and turn in plan: BS 5950-1:2000, Table 14, its least restrained root.
"""


def critical_moment(strut: Value, torsion: Value) -> Value:
    """Mcr = sqrt(Pz (G J + π^2 E Cw / L^2)) of a doubly symmetric beam under a uniform moment.

    `strut` is Pz, the Euler load about the weak axis, and `torsion` the bracket [N mm^2]. The ends
    cannot twist. Source: Timoshenko and Gere, Theory of Elastic Stability, ch. 6.

    >>> critical_moment(strut=1e4, torsion=4e8)
    2000000.0
    """
    return sqrt(strut * torsion)


def wagner_moment(critical: Value, lever: Value) -> Value:
    """The `critical_moment`, lowered for a tee whose stem is compressed (Wagner's effect).

    It is sqrt(Mcr^2 + lever^2) - lever, written so that nothing cancels. `lever` [N mm] is Pz
    times the section's Wagner height, and is not negative.

    >>> wagner_moment(critical=4e6, lever=3e6)
    2000000.0
    """
    return critical**2 / (sqrt(critical**2 + lever**2) + lever)


def buckling_reduction(
    resistance: Value, critical: Value, imperfection: Value, plateau: float = PLATEAU
) -> Value:
    """1 / χ = Φ + sqrt(Φ^2 - λ^2), which divides the moment `resistance` (EN 1993-1-1, 6.3.2.2).

    The root is factored, so that no term is negative. It is 1 up to λ = `plateau`.

    >>> round(1 / buckling_reduction(1e6, 1e6, IMPERFECTIONS["b"]), 3)  # λ = 1, Φ = 1.136
    0.597
    """
    critical = named(critical, "Mcr", "N*mm", "elastic critical moment", EUROCODE)
    slender = named(sqrt(resistance / critical), "λ", "", "slenderness", EUROCODE)
    bow = named(imperfection * maximum(slender - plateau, 0.0), "η", "", "imperfection term")
    phi = named((1 + bow + slender**2) / 2, "Φ", "", "", EUROCODE)
    root = sqrt(((1 - slender) ** 2 + bow) * ((1 + slender) ** 2 + bow)) / 2
    return named(phi + root, "R_LT", "", "reduction, 1 / χ", EUROCODE)


def tipping_share(strong: Value, weak: Value, is_open: bool) -> Value:
    """The share of a moment, 0 to 1, that counts towards lateral buckling.

    A beam bent about its weaker axis cannot tip, but a check that stopped dead at Ix = Iy would
    draw every optimum to that edge. An open section, which has little to resist twist, counts in
    full up to there and fades by Iy = 2 Ix. A solid or closed one fades from Iy = Ix / 2 to there.

    >>> [tipping_share(1.0, weak, is_open=False) for weak in (0.25, 0.75, 1.0)]
    [1.0, 0.5, 0.0]
    """
    share = 2 - (1 if is_open else 2) * weak / strong
    return minimum(maximum(share, 0.0), 1.0)
