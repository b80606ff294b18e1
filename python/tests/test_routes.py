"""Tests of the installed wheel and program, with the real clients.

scripts/test/python.sh runs them. Each client is a process of its own, as the order
of imports matters. STOCK_HIGHSPY has a folder for each of two stock versions.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

KNAPSACK = """
import random
random.seed(1)
weights = [[random.randint(1, 99) for _ in range(25)] for _ in range(5)]
values = [sum(column) // 5 + random.randint(0, 24) for column in zip(*weights)]
def dot(numbers, x): return sum(a * x[j] for j, a in enumerate(numbers))
"""

CLIENTS = {
    "highspy": """
import highspy
h = highspy.Highs()
h.silent()
x = [h.addBinary() for _ in values]
for row in weights: h.addConstr(dot(row, x) <= sum(row) // 2)
h.maximize(dot(values, x))
print(round(h.getObjectiveValue()))
""",
    "pulp": """
import pulp
problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
new = getattr(problem, "add_variable", pulp.LpVariable)
x = [new(f"x{j}", 0, 1, cat="Integer") for j in range(25)]
problem += dot(values, x)
for row in weights: problem += dot(row, x) <= sum(row) // 2
problem.solve(pulp.HiGHS(msg=False))
print(round(pulp.value(problem.objective)))
""",
    "pyomo": """
import pyomo.environ as pyo
m = pyo.ConcreteModel()
m.x = pyo.Var(range(25), domain=pyo.Binary)
m.value = pyo.Objective(expr=dot(values, m.x), sense=pyo.maximize)
m.rows = pyo.ConstraintList()
for row in weights: m.rows.add(dot(row, m.x) <= sum(row) // 2)
pyo.SolverFactory("appsi_highs").solve(m)
print(round(pyo.value(m.value)))
""",
    "cvxpy": """
import cvxpy, numpy
x = cvxpy.Variable(25, boolean=True)
rows = [numpy.array(row) @ x <= sum(row) // 2 for row in weights]
problem = cvxpy.Problem(cvxpy.Maximize(numpy.array(values) @ x), rows)
print(round(problem.solve(solver="HIGHS")))
""",
    "linopy": """
import linopy, pandas
m = linopy.Model()
items = pandas.RangeIndex(25, name="item")
x = m.add_variables(binary=True, coords=[items], name="x")
for row in weights: m.add_constraints((x * pandas.Series(row, items)).sum() <= sum(row) // 2)
m.add_objective((x * pandas.Series(values, items)).sum(), sense="max")
m.solve("highs", io_api="direct", output_flag=False)
print(round(m.objective.value))
""",
}
CLIENTS["pyomo.contrib"] = CLIENTS["pyomo"].replace("appsi_highs", "highs")
LARGE = ("cvxpy", "linopy")

IMPORT = "import highs_vpc\n"
APPLIED = "print(highs_vpc.statistics()['applied'])\n"


def stock(version):
    return Path(os.environ["STOCK_HIGHSPY"], version)


def python(code, mode="root", prefix=(), path=""):
    return subprocess.run(
        [*prefix, sys.executable, "-c", code],
        env={**os.environ, "VPC_MODE": mode, "PYTHONPATH": str(path)},
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )


def numbers(result):
    assert result.returncode == 0, result.stderr
    return [int(line) for line in result.stdout.splitlines() if line.isdigit()]


@pytest.fixture(scope="module")
def optimum():
    return numbers(python(KNAPSACK + CLIENTS["highspy"], path=stock("1.16.1")))[0]


@pytest.mark.parametrize(
    "client",
    [pytest.param(c, marks=[pytest.mark.slow] * (c in LARGE)) for c in CLIENTS],
)
def test_import_adds_the_cuts(client, optimum):
    # linopy solves on a thread of its own.
    ask = APPLIED.replace("()", "(m.solver_model)") if client == "linopy" else APPLIED
    result = python(IMPORT + KNAPSACK + CLIENTS[client] + ask)
    objective, applied = numbers(result)
    assert objective == optimum
    assert applied > 0
    assert result.stderr == ""


VERSIONS = """
import highspy, importlib.metadata
assert highspy.Highs().version() == importlib.metadata.version("highspy") == "1.16.1"
"""


@pytest.mark.parametrize("version", [None, "1.15.1", "1.16.1"])
def test_ours_stands_in_for_the_installed_highspy(version, optimum):
    code = IMPORT + VERSIONS + KNAPSACK + CLIENTS["highspy"] + APPLIED
    result = python(code, path=stock(version) if version else "")
    objective, applied = numbers(result)
    assert (objective, result.stderr) == (optimum, "")
    assert applied > 0


def test_newer_highspy_is_mentioned_once(tmp_path):
    record = tmp_path / "highspy-1.100.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: highspy\nVersion: 1.100.0\n")
    (tmp_path / "highspy.py").write_text("raise SystemExit('the wrong highspy')")
    result = python(IMPORT + VERSIONS + IMPORT, path=tmp_path)
    assert result.returncode == 0, result.stderr
    [line] = result.stderr.splitlines()
    assert "1.16.1, not the newer 1.100.0" in line


def test_spawned_worker_gets_the_cuts_whatever_it_imports_first(optimum):
    work = KNAPSACK + CLIENTS["highspy"] + IMPORT + APPLIED
    code = f"""
import multiprocessing
worker = multiprocessing.get_context("spawn").Process(target=exec, args=({work!r}, {{}}))
worker.start()
worker.join()
"""
    objective, applied = numbers(python(IMPORT + code, path=stock("1.16.1")))
    assert objective == optimum
    assert applied > 0


@pytest.mark.slow
def test_highspy_extras_are_found():
    # They are of another version, so HiGHS opens them and then lets them go.
    result = python(IMPORT, prefix=["env", "LD_DEBUG=files"])
    assert result.returncode == 0
    assert re.search(r"calling init: .*/libhighs_extras\.so", result.stderr)


OTHER_HIGHS = """
import ctypes, glob, os
[path] = glob.glob(os.environ["STOCK_HIGHSPY"] + "/1.15.1/highspy/libhighs.so.1")
other = ctypes.CDLL(path, ctypes.{scope})
assert other.Highs_versionMinor() == 15
"""

OTHER_SOLVE = """
import tempfile
other.Highs_create.restype = ctypes.c_void_p
other.Highs_getObjectiveValue.restype = ctypes.c_double
theirs = ctypes.c_void_p(other.Highs_create())
other.Highs_setBoolOptionValue(theirs, b"output_flag", 0)
with tempfile.NamedTemporaryFile(suffix=".lp") as model:
    h.writeModel(model.name)
    other.Highs_readModel(theirs, model.name.encode())
other.Highs_run(theirs)
print(round(other.Highs_getObjectiveValue(theirs)))
"""


@pytest.mark.parametrize("scope", ["RTLD_LOCAL", "RTLD_GLOBAL"])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_another_highs_library_keeps_to_itself(scope, place, optimum):
    solve = KNAPSACK + CLIENTS["highspy"]
    steps = [IMPORT, solve]
    steps.insert(place, OTHER_HIGHS.format(scope=scope))
    result = python("".join(steps) + OTHER_SOLVE + solve + APPLIED)
    *objectives, applied = numbers(result)
    assert (objectives, result.stderr) == ([optimum] * 3, "")
    assert applied > 0


OR_TOOLS = """
from ortools.linear_solver import pywraplp
solver = pywraplp.Solver.CreateSolver("HIGHS")
y = [solver.BoolVar(f"y{j}") for j in range(25)]
for row in weights: solver.Add(dot(row, y) <= sum(row) // 2)
solver.Maximize(dot(values, y))
assert solver.Solve() == solver.OPTIMAL
print(round(solver.Objective().Value()))
"""


@pytest.mark.slow
@pytest.mark.parametrize("under_exec", [False, True])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_or_tools_solves_in_the_same_process(place, under_exec, optimum):
    steps = [IMPORT, CLIENTS["highspy"]]
    steps.insert(place, OR_TOOLS)
    code = KNAPSACK + "".join(steps) + OR_TOOLS + CLIENTS["highspy"] + APPLIED
    result = python(code, prefix=[os.environ["VPC"], "exec"] * under_exec)
    *objectives, applied = numbers(result)
    assert objectives == [optimum] * 4
    assert applied > 0
    assert under_exec or result.stderr == ""


def test_off_adds_none(optimum):
    code = IMPORT + KNAPSACK + CLIENTS["highspy"] + APPLIED
    assert numbers(python(code, mode="off")) == [optimum, 0]


def test_vpc_stands_in_for_the_highs_program(optimum):
    solver = f"pulp.HiGHS_CMD(path={os.environ['VPC']!r}, msg=False, timeLimit=60)"
    code = CLIENTS["pulp"].replace("pulp.HiGHS(msg=False)", solver)
    assert numbers(python(KNAPSACK + code)) == [optimum]


@pytest.mark.parametrize("first", ["", IMPORT, "import highspy\n" + IMPORT])
def test_vpc_exec_reaches_highspy(first, optimum):
    code = first + KNAPSACK + CLIENTS["highspy"]
    result = python(code, prefix=[os.environ["VPC"], "exec"], path=stock("1.15.1"))
    assert numbers(result) == [optimum]
    assert int(result.stderr.removeprefix("vpc: ").split(" cuts applied")[0]) > 0


def test_forked_child_has_the_plugin_too(optimum):
    solve = CLIENTS["highspy"].replace(
        "h.silent()", "h.silent(); h.setOptionValue('threads', 1)"
    )
    fork = "import os, sys\nsys.stdout.flush()\nif os.fork(): os.wait(); sys.exit()\n"
    result = python(IMPORT + KNAPSACK + solve + fork + solve)
    assert numbers(result) == [optimum, optimum]
    assert "without cuts" not in result.stderr


CALLBACK = """
calls = 0
def refuse(event):
    global calls
    calls += 1
    if calls == {call}: raise KeyError("from the callback")
h.{callback}.subscribe(refuse)
try: h.maximize(dot(values, x))
except KeyError: print("KeyError")
else: print(h.getModelStatus() if calls >= {call} else "not reached")
"""


def with_callback(callback, call):
    quiet = "".join(
        f"h.setOptionValue('mip_heuristic_run_{name}', False)\n"
        for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
    )
    model = CLIENTS["highspy"].split("h.maximize")[0]
    return KNAPSACK + model + quiet + CALLBACK.format(callback=callback, call=call)


def test_exception_from_a_callback_ends_the_solve_as_in_stock():
    code = with_callback("cbMipImprovingSolution", 1)
    expected = python(code, path=stock("1.16.1")).stdout
    # The later solutions are found by the separator's own search.
    outcomes = [
        python(IMPORT + with_callback("cbMipImprovingSolution", call), "auto").stdout
        for call in range(1, 10)
    ]
    assert set(outcomes) - {"not reached\n"} == {expected}
    assert expected
    assert "Optimal" not in expected


SCIPY = """
import scipy.optimize as so
for _ in range(2):
    limits = so.LinearConstraint(weights, ub=[sum(row) // 2 for row in weights])
    result = so.milp([-v for v in values], constraints=limits, integrality=1, bounds=(0, 1))
print(round(-result.fun))
"""


def test_vpc_exec_tells_of_scipy(optimum):
    result = python(KNAPSACK + SCIPY, prefix=[os.environ["VPC"], "exec"])
    assert numbers(result) == [optimum]
    assert result.stderr.count("cannot be hooked") == 1


@pytest.mark.parametrize(
    ("code", "mode", "advice"),
    [
        ("import highspy\n", "auto", "before highspy"),
        ("", "always", "auto, root, nodes, off"),
    ],
)
def test_mistakes_say_what_to_do(code, mode, advice):
    result = python(code + IMPORT, mode=mode, path=stock("1.15.1"))
    assert "ImportError" in result.stderr
    assert advice in result.stderr


def test_hidden_highs_is_refused_under_vpc_exec_too():
    prefix = [os.environ["VPC"], "exec"]
    result = python("import highspy\n" + IMPORT, prefix=prefix, path=stock("1.16.1"))
    assert "ImportError: highs_vpc must be imported before highspy" in result.stderr


def test_loader_of_another_release_is_refused(tmp_path):
    source = 'void vpc_statistics() {} const char* vpc_version() { return "0.0.1"; }'
    command = ["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", tmp_path / "old.so"]
    subprocess.run(command, input=source, text=True, check=True)
    result = python(IMPORT, prefix=["env", f"LD_PRELOAD={tmp_path}/old.so"])
    assert "cannot use the libvpc.so 0.0.1" in result.stderr
