"""Soft limits, so that a file just short of one is scored nearly as a file just past it is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from survey_app.model.survey import Floats


@dataclass(frozen=True)
class Ramp:
    """Turns a measure into a strength: 0 up to `zero_at`, 1 from `full_at` on, and a straight line between.

    `Ramp(zero_at=2, full_at=6)` gives 0.25 for 3. Where `full_at` is the smaller, small values are the strong ones.
    """

    zero_at: float
    full_at: float

    @overload
    def __call__(self, measure: np.ndarray | Sequence[float]) -> Floats: ...

    @overload
    def __call__(self, measure: float) -> float: ...

    def __call__(self, measure: ArrayLike) -> Floats | float:
        on_the_line = (np.asarray(measure, dtype=float) - self.zero_at) / (self.full_at - self.zero_at)
        strength = np.minimum(np.maximum(on_the_line, 0), 1)  # np.clip is slow on a single number
        return strength if strength.ndim else float(strength)
