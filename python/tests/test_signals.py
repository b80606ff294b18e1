"""Signal handlers that know nothing of Go, installed before, between and during solves."""

import signal
import subprocess
from pathlib import Path

import pytest
from test_callbacks import Knapsack
from test_forks import output

SOURCE = Path(__file__).with_name("handlers.c")

STORM = """
import ctypes, threading
handlers, number, moment = ctypes.CDLL({library!r}), {number}, {moment!r}

def begin():
    handlers.install(number)
    handlers.start_sending(number)

def check(x, first=[True]):
    if moment == "in a callback" and first and first.pop():
        begin()
    if moment == "by another thread" and first and first.pop():
        threading.Thread(target=begin).start()

if moment == "before":
    begin()
assert right(1)
if moment == "between":
    begin()
k = Knapsack(items=40)
k.h.setOptionValue("threads", int(sys.argv[1]))
best = k.solved()
highs_vpc.add_lazy_constraints(k.h, check)
for _ in range(6):
    k.h.clearSolver()
    assert abs(k.solved() - best) < 1e-6
handlers.stop_sending()
print(handlers.count() > 0)
"""

MASKS = """
import signal, time
def blocked():
    return signal.pthread_sigmask(signal.SIG_BLOCK, [])

k, seen = Knapsack(), []
k.h.setOptionValue("threads", 1)
highs_vpc.add_lazy_constraints(k.h, lambda x: seen.append(blocked()))
signal.pthread_sigmask(signal.SIG_SETMASK, [signal.SIGUSR2])
k.solved()
print(all(mask == {signal.SIGUSR2} for mask in [*seen, blocked()]))

# A thread of Go's that took it would end the process.
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
os.kill(os.getpid(), signal.SIGTERM)
assert right(1)
print(signal.sigwait([signal.SIGTERM]) == signal.SIGTERM)
"""


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    path = tmp_path_factory.mktemp("handlers") / "handlers.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-pthread", SOURCE, "-o", path], check=True
    )
    return str(path)


@pytest.mark.parametrize(
    ("number", "moment", "threads"),
    [
        (signal.SIGALRM, "before", 1),
        (signal.SIGALRM, "between", 2),
        (signal.SIGPIPE, "before", 2),
        (signal.SIGUSR1, "in a callback", 2),
        (signal.SIGCHLD, "by another thread", 2),
        (signal.SIGPROF, "in a callback", 1),
        (signal.SIGURG, "in a callback", 1),
        (signal.SIGRTMIN, "between", 1),
    ],
)
def test_handler_runs_and_the_solves_are_right(library, number, moment, threads):
    program = STORM.format(library=library, number=int(number), moment=moment)
    assert output(program, threads) == "True\n"


def test_program_keeps_its_mask(monkeypatch):
    monkeypatch.setenv(
        "OPENBLAS_NUM_THREADS", "1"
    )  # Its threads would take the signal.
    assert output(MASKS, 1) == "True\nTrue\n"


def test_handler_of_a_c_program(shell, tmp_path):
    k = Knapsack()
    k.h.writeModel(str(tmp_path / "model.mps"))
    flags = "-DPROGRAM -pthread $(pkg-config --cflags --libs vpc)"
    objectives = shell(f"cc {SOURCE} {flags} -o solves && ./solves model.mps").split()
    assert list(map(float, objectives)) == [k.optimum()] * 20
