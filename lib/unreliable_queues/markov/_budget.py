"""A limit on the work of one call, counted in operations so that it is the same on any machine."""

_OPERATIONS = 2e10


class TooSlowError(ValueError):
    """Following the chain any further would take too long."""


class Budget:
    """What is left of the work allowed. One operation takes about a nanosecond."""

    def __init__(self) -> None:
        self._left = _OPERATIONS

    def spend(self, operations: float, states: int) -> None:
        """Account for work on a chain of so many `states`, and refuse it if there is none left."""
        self._left -= operations
        if self._left < 0:
            raise TooSlowError(
                f"times reach too far for the markov route: following a chain of {states:,} states "
                f"for so long takes more than its limit of {_OPERATIONS:.0e} operations. "
                "Ask for shorter times, or use the exact route"
            )
