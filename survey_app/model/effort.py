"""How hard each sample unit was surveyed."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Effort:
    """`amounts` has a value for each unit of a design, or NaN where it is not known.

    `name` is what the amounts count, in the plural, such as "trap nights". `about` says where they come from.
    """

    amounts: NDArray[np.float64]
    name: str
    about: str
