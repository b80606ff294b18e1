"""Tests of the installed wheel and program, with the real clients.

scripts/test-routes.sh runs them. Each client is a process of its own, as the order
of imports matters.
"""

import os
import subprocess
import sys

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
}

IMPORT = "import highs_vpc\n"
APPLIED = "print(highs_vpc.statistics()['applied'])\n"


def python(code, mode="root", prefix=()):
    return subprocess.run(
        [*prefix, sys.executable, "-c", code],
        env={**os.environ, "VPC_MODE": mode},
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )


def numbers(result):
    assert result.returncode == 0, result.stderr
    return [int(word) for word in result.stdout.split()]


@pytest.fixture(scope="module")
def optimum():
    return numbers(python(KNAPSACK + CLIENTS["highspy"]))[0]


@pytest.mark.parametrize("client", CLIENTS)
def test_import_adds_the_cuts(client, optimum):
    result = python(IMPORT + KNAPSACK + CLIENTS[client] + APPLIED)
    objective, applied = numbers(result)
    assert objective == optimum
    assert applied > 0
    assert result.stderr == ""


def test_off_adds_none(optimum):
    code = IMPORT + KNAPSACK + CLIENTS["highspy"] + APPLIED
    assert numbers(python(code, mode="off")) == [optimum, 0]


def test_vpc_stands_in_for_the_highs_program(optimum):
    solver = f"pulp.HiGHS_CMD(path={os.environ['VPC']!r}, msg=False, timeLimit=60)"
    code = CLIENTS["pulp"].replace("pulp.HiGHS(msg=False)", solver)
    assert numbers(python(KNAPSACK + code)) == [optimum]


def test_vpc_exec_reaches_highspy(optimum):
    result = python(KNAPSACK + CLIENTS["highspy"], prefix=[os.environ["VPC"], "exec"])
    assert numbers(result) == [optimum]
    assert int(result.stderr.removeprefix("vpc: ").split(" cuts applied")[0]) > 0


def test_forked_child_solves_and_says_that_it_has_no_cuts(optimum):
    solve = CLIENTS["highspy"].replace(
        "h.silent()", "h.silent(); h.setOptionValue('threads', 1)"
    )
    fork = "import os, sys\nsys.stdout.flush()\nif os.fork(): os.wait(); sys.exit()\n"
    result = python(IMPORT + KNAPSACK + solve + fork + solve)
    assert numbers(result) == [optimum, optimum]
    assert "forked" in result.stderr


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
    stock = python(with_callback("cbMipImprovingSolution", 1)).stdout
    # The later solutions are found by the separator's own search.
    outcomes = [
        python(IMPORT + with_callback("cbMipImprovingSolution", call), "auto").stdout
        for call in range(1, 10)
    ]
    assert set(outcomes) - {"not reached\n"} == {stock}
    assert "Optimal" not in stock


SCIPY = """
import scipy.optimize as so
for _ in range(2):
    limits = so.LinearConstraint(weights, ub=[sum(row) // 2 for row in weights])
    result = so.milp([-v for v in values], constraints=limits, integrality=1, bounds=(0, 1))
print(round(-result.fun))
"""


@pytest.mark.parametrize("first", ["", "import scipy.optimize\n"])
def test_scipy_is_said_once_to_have_no_cuts(first, optimum):
    code = first + IMPORT + KNAPSACK + CLIENTS["highspy"] + SCIPY + APPLIED
    result = python(code)
    assert numbers(result) == [optimum, optimum, 0]
    assert result.stderr.count("SciPy") == 1


def test_vpc_exec_tells_of_scipy(optimum):
    result = python(KNAPSACK + SCIPY, prefix=[os.environ["VPC"], "exec"])
    assert numbers(result) == [optimum]
    assert result.stderr.count("cannot be hooked") == 1


@pytest.mark.parametrize(
    ("code", "mode", "advice"),
    [
        ("import highspy\n", "auto", "before highspy"),
        ("", "always", "auto, root, nodes, off"),
        (
            "from importlib import metadata\nmetadata.version = lambda _: '1.14.0'\n",
            "auto",
            "pip install highspy==1.15.1",
        ),
    ],
)
def test_mistakes_say_what_to_do(code, mode, advice):
    result = python(code + IMPORT, mode=mode)
    assert "ImportError" in result.stderr
    assert advice in result.stderr
