"""Notebooks are tested in the same environment in which their outputs were stored."""

from pages import fix_environment

fix_environment()
