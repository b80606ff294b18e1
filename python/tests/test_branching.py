"""Branching priorities and rules. Enumeration is the judge."""

import highs_vpc
import numpy as np
import pytest
from test_callbacks import ITEMS, Knapsack


@pytest.mark.parametrize("mode", ["auto", "nodes", "off"])
def test_rule_is_followed(mode):
    followed = 0
    for seed in range(4):
        k, last = Knapsack(seed), {}
        highs_vpc.configure(k.h, mode=mode)

        def choose(node, k=k, last=last, seed=seed):
            nonlocal followed
            x = node.x[node.candidates]
            assert (np.abs(x - np.round(x)) > 1e-7).all()
            if last.get("depth") == node.depth - 1 and last["nodes"] + 1 == node.nodes:
                followed += node.lower[last["column"]] == node.upper[last["column"]]
            last.update(depth=node.depth, nodes=node.nodes, column=node.candidates[-1])
            return k.x[last["column"]] if seed % 2 else last["column"]

        highs_vpc.add_branching_rule(k.h, lambda node: None)
        highs_vpc.add_branching_rule(k.h, choose)
        assert k.solved() == k.optimum()
    assert followed > 0


def nodes_with(prepare):
    k = Knapsack(3, items=28)
    highs_vpc.configure(k.h, mode="off")
    prepare(k)
    return round(k.solved()), k.h.getInfo().mip_node_count


def test_priorities_shape_the_search_and_follow_their_columns():
    def by_priorities(k):
        highs_vpc.set_branching_priorities(k.h, k.x.reshape(4, 7), np.arange(28))

    def reversed_priorities(k):
        highs_vpc.set_branching_priorities(k.h, range(28), -np.arange(28))

    def after_a_deletion(k):
        spare = k.h.addBinary()
        highs_vpc.set_branching_priorities(k.h, [spare, *k.x], [99, *range(28)])
        k.h.deleteVariable(spare)

    first, second = nodes_with(by_priorities), nodes_with(reversed_priorities)
    assert first[0] == second[0] == nodes_with(lambda k: None)[0]
    assert first[1] != second[1]
    assert nodes_with(after_a_deletion) == first


@pytest.mark.parametrize(
    ("answer", "error", "message"),
    [
        (28, ValueError, "chose column 28, which is not one of the candidates"),
        (-1, ValueError, "chose column -1"),
        (1.5, TypeError, "gave 1.5"),
    ],
)
def test_wrong_answer_is_named(answer, error, message):
    k = Knapsack(3, items=28)
    highs_vpc.add_branching_rule(k.h, lambda node: answer)
    with pytest.raises(error, match=message):
        k.h.run()


@pytest.mark.parametrize(
    ("columns", "priorities", "error", "message"),
    [
        ([ITEMS], [1], ValueError, f"column {ITEMS} is out of range"),
        ([-1], [1], ValueError, "column -1 is out of range"),
        ([0, 1], [1], ValueError, "1 priorities for 2 columns"),
        ([0], [np.nan], ValueError, "priority nan is not a whole number"),
        ([0], [2**40], ValueError, "not a whole number from"),
        ([0.5], [1], TypeError, "not integers"),
        ([0], ["high"], TypeError, "not numbers"),
    ],
)
def test_wrong_priorities_are_named(columns, priorities, error, message):
    with pytest.raises(error, match=message):
        highs_vpc.set_branching_priorities(Knapsack().h, columns, priorities)
