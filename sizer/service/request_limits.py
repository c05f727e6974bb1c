"""What one request may ask of the service."""

from __future__ import annotations

import os
from dataclasses import dataclass

# More than the cores of a small machine, so that a few long solves leave room for short ones.
WORKERS = min(max(4, os.cpu_count() or 1), 16)

MAX_UPLOAD_BYTES = 20_000_000
MAX_TRIALS = 2_000


@dataclass(frozen=True)
class Limits:
    """The limits that `sizer serve` can set. `seconds` bounds a request's work, and its wait."""

    seconds: float = 60
    rows: int = 100_000
    queue: int = 64

    @property
    def working_seconds(self) -> float:
        """When work that can stop early does so, to leave time for writing the answer."""
        return 0.75 * self.seconds
