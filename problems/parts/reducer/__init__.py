"""A one-stage spur reducer, composed of the gear, shaft line and key parts."""

from problems.parts.reducer.part import Reducer

PART = Reducer
