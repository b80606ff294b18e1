"""The method itself: V-polyhedral cuts, their Farkas certificates, and strengthening."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from ._cut import Cut, flattened, pack
from ._point import Vector
from ._request import ask, for_json, from_json, path_for_json

if TYPE_CHECKING:
    from highspy import Highs

_Path = Union[str, "os.PathLike[str]", None]
_ROUNDING = 1e-9  # Below this share of α, an entry of û is what rounding has left.


def _dense(cuts: Sequence[Cut], columns: int) -> Vector:
    matrix = np.zeros((len(cuts), columns))
    for row, cut in zip(matrix, cuts):
        row[np.asarray(cut.indices)] = np.asarray(cut.values)
    return matrix


def _sides(cuts: Sequence[Cut]) -> Vector:
    return np.array([cut.lower for cut in cuts], np.float64)


class _Rows:
    """The model's rows, and the cuts after them."""

    def __init__(self, h: Highs, cuts: list[Cut]) -> None:
        h.ensureColwise()
        matrix, self.cuts = h.getLp().a_matrix_, cuts
        self.count, self.columns = h.getNumRow(), h.getNumCol()
        self._row = np.array(matrix.index_, np.int64)
        self._column = np.repeat(np.arange(self.columns), np.diff(matrix.start_))
        self._value = np.array(matrix.value_)

    def combine(self, u: Vector, u_cuts: Vector) -> Vector:
        total = np.zeros(self.columns)
        np.add.at(total, self._column, u[self._row] * self._value)
        for k in np.flatnonzero(u_cuts):
            total += u_cuts[k] * _dense([self.cuts[k]], self.columns)[0]
        return total


class Multipliers:
    """One term's part of the Farkas certificate of an unstrengthened cut αx ≥ β.

    It says that α = u A + u0 D + u_hat, where the term is D x ≥ D0. An entry of u or
    u_hat is positive on a lower side or bound, and negative on an upper one. After the
    first round, u_cuts multiplies the earlier cuts as u does the rows. delta is Δ, the
    most by which the bounds let each of the term's inequalities be violated.
    """

    def __init__(self, sent: dict[str, Any], cut: Cut, rows: _Rows) -> None:
        self.term = _cuts(sent["Inequalities"])
        self.u0 = np.array(sent["U0"] or [], np.float64)
        self.delta = np.array([from_json(value) for value in sent["Delta"] or []])
        # The long arrays are made on demand, as there are some for each cut and term.
        self._used = np.array(sent["Rows"] or [], np.int64), np.array(sent["U"] or [])
        self._cut, self._rows = cut, rows

    def _of_all_rows(self) -> Vector:
        values = np.zeros(self._rows.count + len(self._rows.cuts))
        values[self._used[0]] = self._used[1]
        return values

    @cached_property
    def u(self) -> Vector:
        return self._of_all_rows()[: self._rows.count]

    @cached_property
    def u_cuts(self) -> Vector:
        return self._of_all_rows()[self._rows.count :]

    @cached_property
    def u_hat(self) -> Vector:
        alpha = _dense([self._cut], self._rows.columns)[0]
        rest: Vector = (
            alpha - self._rows.combine(self.u, self.u_cuts) - self.u0 @ self.D
        )
        rest[np.abs(rest) <= _ROUNDING * np.abs(alpha).max()] = 0
        return rest

    @cached_property
    def D(self) -> Vector:
        return _dense(self.term, self._rows.columns)

    @cached_property
    def D0(self) -> Vector:
        return _sides(self.term)

    def __repr__(self) -> str:
        return f"Multipliers(u={self.u!r}, u0={self.u0!r}, u_hat={self.u_hat!r})"


@dataclass(frozen=True)
class GeneratedCuts:
    """The result of generate_cuts. Each Cut has arrays, and only a lower side.

    A bound is in the model's own sense. One that does not exist is NaN, as are those
    of a model that the cuts or the tree prove infeasible.
    """

    cuts: list[Cut] = field(repr=False)
    unstrengthened: list[Cut] = field(repr=False)  # Each in the scale of its partner.
    terms: list[list[Cut]] = field(repr=False)  # The feasible ones of the last round.
    multipliers: list[list[Multipliers]] = field(repr=False)  # By cut, and then term.
    lp_bound: float
    disjunctive_bound: float
    bound: float
    strengthened: int  # The number of cuts that strengthening has changed.
    rejected: dict[str, int]
    stopped: bool  # The time limit has cut the work short.
    why_no_cuts: str
    _columns: int = field(repr=False)

    @cached_property
    def alpha(self) -> Vector:
        """The unstrengthened cuts as alpha @ x >= beta."""
        return _dense(self.unstrengthened, self._columns)

    @cached_property
    def beta(self) -> Vector:
        return _sides(self.unstrengthened)

    @cached_property
    def alpha_tilde(self) -> Vector:
        """The strengthened cuts as alpha_tilde @ x >= beta_tilde."""
        return _dense(self.cuts, self._columns)

    @cached_property
    def beta_tilde(self) -> Vector:
        return _sides(self.cuts)


def generate_cuts(
    h: Highs,
    leaves: int = 8,
    strengthen: str = "best",
    *,
    terms: Iterable[Iterable[Any]] | None = None,
    family: str = "vpc",
    lp: str = "auto",
    limit: int | None = None,
    rounds: int = 1,
    time_limit: float = math.inf,
    threads: int = 1,
    certificate: _Path = None,
    write_model_file: _Path = None,
) -> GeneratedCuts:
    """Return cuts for the LP relaxation of h's model, which is left as it is.

    The arguments are the flags of `vpc cuts`. strengthen="monoidal" is the paper's
    Theorem 1 alone, and "best" has our additions. terms, as strengthen takes them, are
    used in place of a tree. The cuts are then valid if that disjunction is.
    """
    if not time_limit >= 0:
        raise ValueError(f"time_limit is {time_limit}, and must not be negative")
    task = {
        "leaves": operator.index(leaves),
        "strengthen": strengthen,
        "terms": None if terms is None else _disjunction(terms),
        "family": family,
        "lp": lp,
        "limit": operator.index(limit or 0),
        "rounds": operator.index(rounds),
        "seconds": for_json(time_limit),
        "threads": operator.index(threads) or len(os.sched_getaffinity(0)),
        "certificate": path_for_json(certificate or ""),
        "modelFile": path_for_json(write_model_file or ""),
    }
    found = ask(h, cuts=task)
    cuts, derivations = _cuts(found["Cuts"]), found["Derivations"] or []
    plain, rows = (
        _cuts([each["Unstrengthened"] for each in derivations]),
        _Rows(h, cuts),
    )
    lp_bound, disjunctive_bound, bound = (
        math.nan if found[name] is None else float(found[name])
        for name in ("LPBound", "DisjunctiveBound", "Bound")
    )
    return GeneratedCuts(
        cuts=cuts,
        unstrengthened=plain,
        terms=[_cuts(term) for term in found["Disjunction"] or []],
        multipliers=[
            [Multipliers(term, cut, rows) for term in each["Terms"] or []]
            for cut, each in zip(plain, derivations)
        ],
        lp_bound=lp_bound,
        disjunctive_bound=disjunctive_bound,
        bound=bound,
        strengthened=found["Strengthened"],
        rejected=found["Rejected"],
        stopped=found["Stopped"],
        why_no_cuts=found["WhyNoCuts"],
        _columns=rows.columns,
    )


def strengthen(
    h: Highs, cut: Any, terms: Iterable[Iterable[Any]], strengthen: str = "best"
) -> Cut:
    """Return a cut that is at least as strong, with the same side and scale.

    Each solution of h's model must meet all constraints of some term, and the cut must
    hold on each term's LP. If not, a ValueError has a point that shows it, as its
    attribute point. The cut and the constraints are Cuts, or constraints of highspy.
    """
    given = list(_inequalities(cut, "the cut"))
    if len(given) != 1:
        raise ValueError("the cut must have one side, a lower or an upper one")
    sign, inequality = given[0]
    task = {"cut": inequality, "terms": _disjunction(terms), "how": strengthen}
    (better,) = _cuts([ask(h, strengthen=task)])
    if sign < 0:
        negated = -np.asarray(better.values, np.float64)
        return Cut(better.indices, negated, upper=-_sides([better]).item())
    return better


def _disjunction(terms: Iterable[Iterable[Any]]) -> list[list[dict[str, Any]]]:
    return [
        [
            inequality
            for constraint in flattened(term)
            for _, inequality in _inequalities(constraint, f"a constraint of term {t}")
        ]
        for t, term in enumerate(terms)
    ]


def _inequalities(constraint: Any, name: str) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield each finite side as a ≥ inequality, after the sign that makes it one."""
    try:
        _, indices, values, lower, upper = pack(constraint)
    except (TypeError, ValueError) as cause:
        raise type(cause)(f"{name} is bad: {cause}") from None
    columns, places = np.unique(np.frombuffer(indices, np.int32), return_inverse=True)
    summed = np.bincount(places, np.frombuffer(values), len(columns))
    for sign, side in (1, lower.value), (-1, -upper.value):
        if side == -math.inf:
            continue
        if not (math.isfinite(side) and np.isfinite(summed).all()):
            raise ValueError(f"{name} is bad: it has a number that is not finite")
        yield (
            sign,
            {"index": columns.tolist(), "value": (sign * summed).tolist(), "rhs": side},
        )


def _cuts(sent: list[dict[str, Any]] | None) -> list[Cut]:
    return [
        Cut(
            np.array(cut["Index"] or [], np.int32),
            np.array(cut["Value"] or [], np.float64),
            lower=float(cut["RHS"]),
        )
        for cut in sent or []
    ]
