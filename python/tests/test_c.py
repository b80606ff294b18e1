"""Programs in C and C++, built against the installed headers and libraries."""

import json
import shutil

import numpy as np

FLAGS = "$(pkg-config --cflags --libs vpc)"


def test_header(shell, checkout, tmp_path):
    shutil.copy(checkout / "python/tests/callbacks.cpp", tmp_path)
    output = shell(f"c++ -std=c++17 callbacks.cpp {FLAGS} -o checks && ./checks")
    assert output == "All checks passed.\n"


def cover_optimum():
    """Enumerate the knapsack problem of examples/c/cover.c."""
    states = np.array([pow(75, k + 1, 65537) for k in range(4 * 22)]).reshape(4, 22)
    weights = 1 + states % 99
    sums = np.zeros((5, 1), np.int16)
    for item in np.vstack([weights, (weights + states % 7).sum(axis=0)]).T:
        sums = np.hstack([sums, sums + item[:, None].astype(np.int16)])
    fits = (sums[:4] <= weights.sum(axis=1)[:, None] / 2).all(axis=0)
    return sums[4, fits].max()


def test_cover_example(shell, checkout, tmp_path):
    source = (checkout / "examples/c/cover.c").read_text()
    (tmp_path / "cover.c").write_text(source)
    [command] = [line for line in source.splitlines() if "pkg-config" in line]
    objective, statistics = shell(command.strip(" */")).splitlines()
    assert objective == f"objective {cover_optimum()}"
    assert json.loads(statistics)["cuts_applied"] > 0
