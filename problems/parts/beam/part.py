"""The part `beam`: its spec, joined to its model."""

from __future__ import annotations

from collections.abc import Mapping

from problems.inputs.dimensions import Sizes
from problems.part import Stock
from problems.parts.beam.model import BeamModel
from problems.parts.beam.spec import BeamSpec


class Beam(BeamSpec):
    """A straight beam on one span or several, under forces, couples and its own weight."""

    def model(self, stock: Stock, choice: Mapping[str, str], sizes: Sizes) -> BeamModel:
        return BeamModel(self, stock, choice, sizes)


PART = Beam
