"""Processes that are forked after a solve, or during one."""

import subprocess
import sys
from pathlib import Path

import pytest

START = f"""
import multiprocessing, os, sys
sys.path.insert(0, {str(Path(__file__).parent)!r})
import highs_vpc
from test_callbacks import Knapsack

def right(seed):
    k = Knapsack(seed, hidden=seed % 4)
    k.h.setOptionValue("threads", int(sys.argv[1]))
    if seed % 4:
        highs_vpc.add_lazy_constraints(k.h, k.check)
    return bool(k.solved() == k.optimum())
"""

POOL = """
def in_grandchild(seed):
    assert right(seed)
    if not os.fork():
        os._exit(0 if right(seed + 1) else 1)
    return os.wait()[1] == 0

assert right(1)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(all(pool.map(right, range(12)) + pool.map(in_grandchild, range(2))), right(2))
"""

DURING = """
def check(x, forks=[1]):
    if forks and forks.pop():
        if os.fork():
            os.wait()
            return
        try:
            right(1)
        except RuntimeError as error:
            print(error, flush=True)
        os._exit(0)

k = Knapsack()
k.h.setOptionValue("threads", int(sys.argv[1]))
highs_vpc.add_lazy_constraints(k.h, check)
print(k.solved() == k.optimum())
"""

# Each child is forked at another moment of the first solve, and of those that follow.
BESIDE = """
import signal, threading, time
ended, children = threading.Event(), []
Knapsack()  # numpy imports on first use, and Python cannot fork safely during that.

def solve_on():
    while not ended.is_set():
        k = Knapsack()
        k.h.HandleKeyboardInterrupt = {background}
        highs_vpc.add_lazy_constraints(k.h, lambda x: highs_vpc.statistics() and None)
        k.h.solve()

def right_in_background():
    k = Knapsack()
    k.h.joinSolve(k.h.startSolve())
    return k.h.getObjectiveValue() == k.optimum()

thread = threading.Thread(target=solve_on)
thread.start()
for step in range(16):
    if not (child := os.fork()):
        signal.alarm(120)
        os._exit(0 if right(1) and right_in_background() else 1)
    children.append(child)
    time.sleep(step / 2000)
ended.set()
thread.join()
print([os.waitpid(child, 0)[1] for child in children].count(0))
"""


def output(program, threads):
    command = [sys.executable, "-W", "ignore", "-c", START + program, str(threads)]
    result = subprocess.run(
        command, capture_output=True, text=True, timeout=300, check=False
    )
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@pytest.mark.parametrize("threads", [1, 4])
def test_pool_forked_after_a_solve_has_lazy_constraints(threads):
    assert output(POOL, threads) == "True True\n"


@pytest.mark.parametrize("background", [False, True])
def test_child_forked_while_another_thread_solves(background):
    assert output(BESIDE.format(background=background), 2) == "16\n"


def test_child_forked_during_a_solve_names_the_cure():
    refusal, right = output(DURING, 1).splitlines()
    assert "forked during a solve" in refusal
    assert 'multiprocessing.set_start_method("spawn")' in refusal
    assert right == "True"
