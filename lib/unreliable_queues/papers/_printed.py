"""Printed values are text: "0.50" says more than the number 0.5 does."""

import math
from decimal import Decimal, InvalidOperation
from importlib import resources

import pandas as pd

# An exact tie, such as 0.03125 at four decimals, may be printed either way; round-off in the
# recomputed value must not decide which of the two counts as right.
_HALF_A_UNIT = Decimal("0.500001")


def read_printed(package: str, name: str) -> pd.DataFrame:
    """Read a table of printed values, keeping every cell as text.

    Parameters
    ----------
    package : str
        The paper's package, such as ``"unreliable_queues.papers.wu_tang_yu"``.
    name : str
        A UTF-8 CSV file in the package's ``data`` folder. ``#`` starts a comment.
    """
    with (resources.files(package) / "data" / name).open(encoding="utf-8") as file:
        return pd.read_csv(file, dtype=str, comment="#", keep_default_na=False)


def matches(printed: str, value: float) -> bool:
    """Say whether a value rounds to the printed one, at the digits printed.

    Examples
    --------
    >>> matches("0.2707", 0.270727), matches("229.8489", 229.848969)
    (True, False)
    """
    number, decimals = _parse(printed)
    if not math.isfinite(value):
        return False
    return abs(Decimal(float(value)) - number) <= _HALF_A_UNIT.scaleb(-decimals)


def like_printed(printed: str, value: float, extra_digits: int = 0) -> str:
    """Write a value with as many decimals as the printed one has, plus `extra_digits`.

    Examples
    --------
    >>> like_printed("229.8489", 229.848969), like_printed("229.8489", 229.848969, 2)
    ('229.8490', '229.848969')
    """
    _, decimals = _parse(printed)
    return f"{value:z.{max(decimals + extra_digits, 0)}f}"


def _parse(printed: str) -> tuple[Decimal, int]:
    """Return the printed number and how many decimals it has."""
    if not isinstance(printed, str):
        raise TypeError(f"printed must be text, so that its last zeros count; got {printed!r}")
    try:
        number = Decimal(printed.replace("−", "-"))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite():
        raise ValueError(f"printed must be a number such as '0.2707'; got {printed!r}")
    return number, -int(number.as_tuple().exponent)
