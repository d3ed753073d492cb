"""A rate limit for requests: a token bucket for each asker."""

import time
from collections import OrderedDict
from collections.abc import Callable, Hashable

_MOST_REMEMBERED = 10_000


class Allowance:
    """Each asker has a store of `burst` turns, which refills at `rate` a second. It is not thread-safe."""

    def __init__(self, burst: float, rate: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._burst, self._rate, self._clock = burst, rate, clock
        self._left: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()

    def has_turn(self, asker: Hashable) -> bool:
        return self._turns(asker) >= 1

    def take_turn(self, asker: Hashable) -> bool:
        """Use one of the asker's turns. Returns False if none was left."""
        if (turns := self._turns(asker)) < 1:
            return False
        self._left[asker] = (turns - 1, self._clock())
        self._left.move_to_end(asker)
        if len(self._left) > _MOST_REMEMBERED:
            self._left.popitem(last=False)
        return True

    def _turns(self, asker: Hashable) -> float:
        turns, since = self._left.get(asker, (self._burst, self._clock()))
        return min(self._burst, turns + self._rate * (self._clock() - since))
