"""How hard each sample unit was surveyed."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

Amounts = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Effort:
    """`amounts` has a value for each unit of a design, or NaN where it is not known.

    `name` is what the amounts count, in the plural, such as "trap nights". `about` says where they come from.
    Where each unit ran for a stretch of days, as a camera does, `starts` and `ends` give it, in days since 1970.
    """

    amounts: Amounts
    name: str
    about: str
    starts: Amounts | None = None
    ends: Amounts | None = None

    def within(self, first: float, last: float) -> "Effort":
        """The part that falls between two moments, in days since 1970."""
        if self.starts is None or self.ends is None:
            return self
        starts, ends = self.starts.clip(first, last), self.ends.clip(first, last)
        share = (ends - starts) / (self.ends - self.starts).clip(min=np.finfo(float).tiny)
        return replace(self, amounts=self.amounts * share, starts=starts, ends=ends)

    def with_zeros_unknown(self) -> "Effort":
        """A unit that stays in the survey was surveyed, so an effort of 0 says only that its own is not known."""
        return replace(self, amounts=np.where(self.amounts > 0, self.amounts, np.nan))

    @property
    def ran_together(self) -> bool:
        """Whether the units ran side by side, and so follow one another in no order of time."""
        if self.starts is None or self.ends is None or np.isnan(self.amounts).all():
            return False
        return bool(np.nanmedian(self.ends - self.starts) > np.nanstd(self.starts) * 3)
