"""Runs the Python example, and the manual's code and commands as they are written."""

import itertools
import math
import os
import random
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import highs_vpc
import highspy
import numpy as np
import pytest

VALUES = [10, 13, 18, 31, 7, 15, 26, 12]
WEIGHTS = [11, 15, 20, 35, 10, 33, 27, 14]
PYTHON = shlex.quote(sys.executable)
URL = "https://github.com/highsvpc/highs-vpc"


def tour_by_flows(cities):
    """Solve the salesman's problem with no callback: city 0 ships a unit to each other."""
    h, n = highspy.Highs(), len(cities)
    h.silent()
    highs_vpc.configure(h, mode="off")
    arcs = list(itertools.permutations(range(n), 2))
    use = {(a, b): h.addBinary(obj=math.dist(cities[a], cities[b])) for a, b in arcs}
    flow = {arc: h.addVariable() for arc in arcs}
    h.addConstrs(flow[arc] <= (n - 1) * use[arc] for arc in arcs)
    for a in range(n):
        others = [b for b in range(n) if b != a]
        h.addConstr(h.qsum(use[a, b] for b in others) == 1)
        h.addConstr(h.qsum(use[b, a] for b in others) == 1)
        if a:
            h.addConstr(h.qsum(flow[b, a] - flow[a, b] for b in others) == 1)
    h.run()
    return pytest.approx(h.getObjectiveValue(), rel=2e-4)


def test_readmes_salesman(blocks):
    [code], names = blocks("README.md", "python"), {}
    random.seed(1)
    exec(code, names)  # noqa: S102
    assert names["h"].getObjectiveValue() == tour_by_flows(names["cities"])
    assert highs_vpc.statistics(names["h"])["lazy_rejections"] > 0


def test_salesman_example(checkout, shell):
    path = str(checkout / "examples/python/tsp.py")
    cities = np.random.default_rng(3).random((18, 2))
    h = runpy.run_path(path)["shortest_tour"](cities)
    assert h.getObjectiveValue() == tour_by_flows(cities)
    output = shell(f"{PYTHON} {shlex.quote(path)}")
    assert re.fullmatch(r"Optimal tour .* [1-9]\d* lazy .* [1-9]\d* cuts\n", output)


def best_packing(neighbours=False):
    return max(
        np.dot(x, VALUES)
        for x in itertools.product((0, 1), repeat=8)
        if np.dot(x, WEIGHTS) <= 70 and (neighbours or not np.dot(x[1:], x[:-1]))
    )


@pytest.mark.parametrize("client", ["highspy", "pulp", "pyomo", "mip"])
def test_callback_pages_python(client, blocks, shell, tmp_path):
    page = "docs/callbacks.md" if client == "highspy" else "docs/layers.md"
    [code] = [b for b in blocks(page, "python") if f"before {client}" in b]
    (tmp_path / "block.py").write_text(code)
    objective = shell(f"{PYTHON} block.py").splitlines()[-1].split()[0]
    assert round(float(objective)) == best_packing() < best_packing(neighbours=True)


@pytest.mark.parametrize(
    ("page", "start", "last_line"),
    [
        ("disjunctions", "import", "7 32"),
        ("infeasibility", "import", "['hours']"),
        ("method", "import", "[-2.  4.] -2.0"),
        ("integration", "from highs_vpc.scipy", "[1. 0.] -2.0"),
    ],
)
def test_pages_python(page, start, last_line, blocks, capfd):
    [code] = [b for b in blocks(f"docs/{page}.md", "python") if b.startswith(start)]
    exec(code, {})  # noqa: S102
    assert capfd.readouterr().out.splitlines()[-1] == last_line


def test_n_best_solutions(blocks):
    [code], names = blocks("docs/gurobi.md", "python"), {}
    exec(code, names)  # noqa: S102
    h = names["h"]
    h.silent()
    found = names["best_solutions"](h, names["take"], 256)
    packings = [
        x for x in itertools.product((0, 1), repeat=8) if np.dot(x, WEIGHTS) <= 70
    ]
    values = sorted((np.dot(x, VALUES) for x in packings), reverse=True)
    assert [value for value, _ in found] == pytest.approx(values)
    assert sorted(tuple(np.round(x)) for _, x in found) == packings
    assert h.getNumRow() == 1


def test_callback_pages_c(blocks, shell, checkout, tmp_path):
    [code] = blocks("docs/callbacks.md", "c")
    headers = ["math.h", "stdio.h", "interfaces/highs_c_api.h", "vpc.h"]
    main = """int main() {
      void* highs = Highs_create();
      Highs_readModel(highs, "model.lp");
      solve(highs);
      printf("%.0f", Highs_getObjectiveValue(highs));
    }"""
    source = "".join(f"#include <{name}>\n" for name in headers) + code + main
    (tmp_path / "block.c").write_text(source)
    write_knapsack(tmp_path / "model.lp", VALUES, [WEIGHTS], [70])
    output = shell("cc block.c $(pkg-config --cflags --libs vpc) && ./a.out")
    assert int(output.splitlines()[-1]) == best_packing()


def write_knapsack(path, values, weights, capacities):
    h = highspy.Highs()
    h.silent()
    x = h.addBinaries(len(values))
    h.addConstrs(h.qsum(np.array(w) * x) <= int(c) for w, c in zip(weights, capacities))
    h.maximize(h.qsum(np.array(values) * x))
    h.writeModel(str(path))
    return round(h.getObjectiveValue())


@pytest.fixture
def optimum(tmp_path, checkout):
    """Writes the files that the manual speaks of, and gives the model's optimum."""
    shutil.copy(checkout / "scripts/test/clients/client.c", tmp_path / "solver.c")
    weights = np.random.default_rng(0).integers(1, 100, (5, 25))
    values, capacities = (
        weights.sum(axis=0) // 5 + np.arange(25),
        weights.sum(axis=1) // 2,
    )
    return write_knapsack(tmp_path / "model.mps", values, weights, capacities)


@pytest.fixture
def block(blocks):
    """Gives the one block of docs/integration.md that holds a text."""

    def find(text):
        [found] = [b for b in blocks("docs/integration.md", r"\w+") if text in b]
        return found

    return find


def test_pkg_config_line(block, shell, optimum):
    output = shell(block("--libs vpc"))
    assert f"objective {optimum}\n" in output
    assert "cuts applied" in output


def test_pulp_finds_the_program(block, shell, optimum, tmp_path):
    start = "import pulp\n_, problem = pulp.LpProblem.fromMPS('model.mps', pulp.LpMaximize)\n"
    # PuLP 4 reads a maximisation with its costs negated.
    start += (
        "problem.setObjective(sum(abs(a) * x for x, a in problem.objective.items()))\n"
    )
    end = "print(round(pulp.value(problem.objective)))"
    (tmp_path / "block.py").write_text(start + block("HiGHS_CMD") + end)
    assert int(shell(f"{PYTHON} block.py").splitlines()[-1]) == optimum


@pytest.fixture
def home(tmp_path, checkout, shell):
    """Gives the variables of an empty home that shares our caches, with URL at the checkout."""
    (tmp_path / "home").mkdir()
    return {
        "HOME": str(tmp_path / "home"),
        "XDG_CACHE_HOME": os.environ.get("XDG_CACHE_HOME", f"{Path.home()}/.cache"),
        "XDG_CONFIG_HOME": os.environ.get("XDG_CONFIG_HOME", f"{Path.home()}/.config"),
        "GOPATH": shell("go env GOPATH").strip(),
        "GOPRIVATE": URL.removeprefix("https://"),
        "GIT_ALLOW_PROTOCOL": "file",
        "GIT_CONFIG_COUNT": "1",
        "GIT_CONFIG_KEY_0": f"url.file://{checkout}.insteadOf",
        "GIT_CONFIG_VALUE_0": URL,
        "PATH": os.environ["PATH"],
        "PKG_CONFIG_PATH": "",
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "stock"),
    [("dist/*.whl", None), ("dist/*.whl", "1.15.1"), ("git+", "1.16.1")],
)
def test_pip_install(source, stock, block, shell, checkout, home, optimum, tmp_path):
    (tmp_path / "dist").symlink_to(checkout / "dist")
    (tmp_path / "block.py").write_text(block("import highs_vpc"))
    enter = ". venv/bin/activate\n"
    shell(f"{PYTHON} -m venv venv")
    if stock:
        shell(f"{enter}pip install highspy=={stock}")
    # The build must bring its own Go, wherever this machine's can be hidden.
    folders = [Path(folder) for folder in home["PATH"].split(":")]
    kept = [str(f) for f in folders if (f / "git").exists() or not (f / "go").exists()]
    shell(enter + block(f"pip install {source}"), **{**home, "PATH": ":".join(kept)})
    output = shell(enter + "python block.py")
    assert re.search(rf"HiGHS 1\.16\.1.*Primal bound +{optimum}\n", output, re.DOTALL)
    assert int(output.splitlines()[-1]) > 0
    if stock:
        version = "python -c 'import highspy; print(highspy.Highs().version())'"
        assert shell(enter + version).strip() == stock


@pytest.mark.slow
def test_make_install_and_a_highs_of_ones_own(block, shell, checkout, home, optimum):
    installing = block("make install") + block("install-highs.sh")
    assert "HiGHS version 1.16.1" in shell(installing, cwd=checkout, **home)
    paths = "export PATH=~/.local/bin:~/highs/bin:$PATH PKG_CONFIG_PATH=~/highs/lib/pkgconfig\n"
    linked = block("--libs highs") + "VPC_MODE=root VPC_REPORT=1 ./solver model.mps"
    for commands in (linked, block("vpc exec")):
        output = shell(paths + commands, **home)
        assert re.search(rf"(objective|Primal bound) +{optimum}\n", output)
        assert re.search(r"vpc: [1-9]\d* cuts applied", output)


@pytest.mark.slow
def test_go_module(block, shell, checkout, home, optimum, tmp_path):
    shell(block("install-highs.sh"), cwd=checkout, **home)
    (tmp_path / "solver.c").unlink()
    shutil.copy(checkout / "examples/cover/main.go", tmp_path)
    commit = shell("git rev-parse HEAD", cwd=checkout).strip()
    # Without a version, go get would take the last release.
    get = block("go get").replace("/separator\n", f"/separator@{commit}\n")
    output = shell(f"go mod init consumer\n{get}go run . model.mps", **home)
    assert re.search(rf"Optimal {optimum}, with [1-9]\d* cover cuts", output)
