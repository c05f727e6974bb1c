"""Specs whose answers have a closed form."""

import math
import tomllib

import sizer

SHAFT = {"part": "shaft", "allowable": {"shear": "60 MPa"}, "loads": {"torque": "1500 N*m"}}
GIVEN = SHAFT | {"size": {"diameter": "60 mm"}}
TOO_THIN = SHAFT | {"size": {"diameter": {"max": "30 mm"}}}


def diameter(torque, shear=60):
    """Of a solid shaft [mm], from tau = 16 T / (pi d^3), with T in N*m and tau in MPa."""
    return (16e3 * torque / (math.pi * shear)) ** (1 / 3)


def example(part):
    return tomllib.loads(sizer.example(part))
