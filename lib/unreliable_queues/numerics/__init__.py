"""Laplace inversion, series coefficients and roots. Nothing here knows about queues."""

from ._inversion import Inversion, invert_laplace
from ._series import series_coefficients

__all__ = ["Inversion", "invert_laplace", "series_coefficients"]
