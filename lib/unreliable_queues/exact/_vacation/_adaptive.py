"""Idle periods made of whole vacations, perhaps followed by a wait for the next customer."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._checks import Complexes
from ...distributions import Time
from ...distributions._limit import Limit
from .._completion import product
from ._idle import IdleMoments, IdleTransforms


@dataclass(frozen=True)
class AdaptiveLaw:
    """Up to `limit` vacations. Customers enter at `away_rate` in them and `waiting_rate` after."""

    vacation: Time
    limit: Limit
    away_rate: float
    waiting_rate: float

    def _visits(self, s: Any) -> tuple[Any, Any]:
        """Discounted numbers of vacations begun, and of final waits begun."""
        discount = np.asarray(s + self.away_rate, complex)
        return self.limit.generating_functions(
            discount * self.vacation.survival_transform(discount)
        )

    def _mean_visits(self) -> tuple[float, float]:
        vacations, waits = self._visits(0.0)
        return float(vacations.real), max(float(waits.real), 0.0)

    def transforms(self, s: Any, gap: Any) -> IdleTransforms:
        vacations, waits = self._visits(s)
        discount = s + self.away_rate * gap
        plain, marked = (self.vacation.survival_transform(at) for at in (s, discount))
        waiting = waits / (s + self.waiting_rate)
        return IdleTransforms(
            length=vacations * plain + waiting,
            occupancy=vacations * marked + waiting,
            gain=vacations * (discount * marked - s * plain) + waiting * self.waiting_rate * gap,
        )

    def moments(self) -> IdleMoments:
        vacations, waits = self._mean_visits()
        away = vacations * self.vacation.mean
        waiting = product(self.away_rate, vacations * self.vacation.moment(2) / 2)
        return IdleMoments(
            length=away + waits / self.waiting_rate,
            customers=self.away_rate * away + waits,
            pairs=self.away_rate * waiting,
            waiting=waiting,
        )

    def waits(self, s: Complexes, completion: Complexes) -> Complexes:
        # A customer waits out the vacation, then a completion time for each earlier arrival in it.
        vacations, waits = self._mean_visits()
        ratio, transform = self.away_rate * completion, self.vacation.survival_transform
        each = self.away_rate * (transform(s) - ratio * transform(s * ratio)) / (1 - ratio)
        return vacations * each + waits

    def immediate(self, instant: float) -> float:
        return self._mean_visits()[1]
