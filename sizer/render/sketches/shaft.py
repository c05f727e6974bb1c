"""A shaft is drawn as a round bar."""

from sizer.render.sketches.bar import draw

__all__ = ["draw"]
