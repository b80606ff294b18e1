"""Awkward models through the wheel, judged by their known optimum alone."""

import json
import math
import re
from fractions import Fraction

import highs_vpc
import highspy
import pytest

OPTIMAL = highspy.HighsModelStatus.kOptimal
INFINITE = 1e30


def solver_of(case):
    model, h = case["Model"], highspy.Highs()
    h.silent()
    for name, value in zip(case["Options"][::2], case["Options"][1::2]):
        h.setOptionValue(name, float(value) if "gap" in name else value)
    for j, column in enumerate(model["Columns"]):
        h.addCol(column["Cost"], column["Lower"], column["Upper"], 0, [], [])
        h.changeColIntegrality(j, highspy.HighsVarType(column["Kind"]))
    for row in model["Rows"]:
        index, value = row["Index"], row["Value"]
        h.addRow(row["Lower"], row["Upper"], len(index), index, value)
    h.changeObjectiveOffset(model["Offset"])
    if model["Maximize"]:
        h.setMaximize()
    return h


def fault_of(case, h):
    model, status = case["Model"], h.getModelStatus()
    if case["Optimum"] >= INFINITE:
        return None if status == highspy.HighsModelStatus.kInfeasible else status
    if status != OPTIMAL:
        return status
    found = h.getInfo().objective_function_value * (-1 if model["Maximize"] else 1)
    excess = found - case["Optimum"]
    if not -case["Slack"] <= excess <= case["Slack"] + case["Gap"] * abs(found):
        return f"the objective is {found}, and not {case['Optimum']}"
    x = h.getSolution().col_value
    if any(
        c["Kind"] and value != round(value) for c, value in zip(model["Columns"], x)
    ):
        return "an integer is not whole"
    for row in model["Rows"]:
        terms = [
            Fraction(a) * Fraction(x[j]) for j, a in zip(row["Index"], row["Value"])
        ]
        room = 2 * case["Tolerance"] + 1e-13 * sum(map(abs, terms))
        if not row["Lower"] - room <= sum(terms) <= row["Upper"] + room:
            return f"{row} is at {float(sum(terms))}"
    return None


@pytest.mark.parametrize("idle_callback", [False, True])
def test_awkward_solves_are_right(checkout, idle_callback):
    faults, lines = {}, (checkout / "build/awkward.jsonl").read_text().splitlines()
    for case in map(json.loads, lines):
        highspy.Highs.resetGlobalScheduler(True)  # The number of threads changes.
        h = solver_of(case)
        if idle_callback:
            highs_vpc.add_separator(h, lambda node: None)
        h.run()
        if fault := fault_of(case, h):
            faults[case["Seed"], case["Kind"]] = fault
    highspy.Highs.resetGlobalScheduler(True)
    assert lines
    assert not faults


def two_jobs(big_m):
    """Jobs of length 3 and 5 share a machine, so one must wait for 3."""
    h = highspy.Highs()
    h.silent()
    a, b, first = h.addVariable(obj=1), h.addVariable(obj=1), h.addBinary()
    h.addConstr(a + 3 <= b + big_m * (1 - first))
    h.addConstr(b + 5 <= a + big_m * first)
    return h


def test_every_report_of_a_checked_answer_agrees(tmp_path):
    h, seen = two_jobs(1e8), []
    h.setOptionValue("output_flag", True)
    h.setOptionValue("log_to_console", False)
    h.setOptionValue("log_file", str(tmp_path / "log"))
    h.setOptionValue("solution_file", str(tmp_path / "solution"))
    h.setOptionValue("mip_improving_solution_save", True)
    h.cbMipImprovingSolution.subscribe(
        lambda event: seen.append(event.data_out.objective_function_value)
    )
    h.run()
    log, info = (tmp_path / "log").read_text(), h.getInfo()
    assert "Checking the answer by an exact search, because" in log
    assert re.findall(r"Primal bound +(\S+)", log) == ["3"]
    assert re.search(
        r"^Objective 3$", (tmp_path / "solution").read_text(), re.MULTILINE
    )
    assert (info.objective_function_value, info.mip_gap) == (3, 0)
    assert min(seen) == h.getSavedMipSolutions()[-1].objective == 3
    assert h.getOptionValue("mip_feasibility_tolerance")[1] == 1e-6


def test_off_stays_stock():
    h = two_jobs(1e7)
    highs_vpc.configure(h, mode="off")
    h.run()
    assert h.getInfo().objective_function_value < 3


def test_a_solve_that_no_run_has_started_is_checked_too():
    h = two_jobs(1e8)
    h.changeColsBounds(2, [0, 1], [0, 0], [1, 1])
    h.feasibilityRelaxation(1.0, 1.0, -1.0)  # Only the bounds may give way.
    assert math.isclose(h.getInfo().objective_function_value, 2)


def test_an_exception_of_a_callback_ends_the_exact_search():
    h = two_jobs(1e8)

    def refuse(event):
        if event.data_out.objective_function_value == 3:
            raise LookupError("no")

    h.cbMipImprovingSolution.subscribe(refuse)
    h.run()
    assert h.getModelStatus() != OPTIMAL
