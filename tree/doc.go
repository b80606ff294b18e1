// Package tree gives the disjunctions that V-polyhedral cuts come from, and their
// basis cones.
//
// Let P be the LP relaxation of a model. A disjunction ∨ₜ (Dᵗx ≥ D₀ᵗ) is valid if
// each feasible point satisfies one of its terms. [Grow] takes the leaves of a partial
// branch-and-bound tree as the terms, and [Supply] takes yours.
//
// The optimum of P within a term is a vertex pᵗ. The n constraints that are nonbasic
// there make the term's basis [Cone], which has one ray rⁱ for each of them and contains
// the term. So α·x ≥ β holds on the whole term if
//
//	α·pᵗ ≥ β  and  α·rⁱ ≥ 0 for every ray,
//
// and a cut that does so for every term is a simple VPC. Lemma 3 says that the numbers
// α·rⁱ are then the cut's Farkas multipliers for that term. Package strengthen uses them.
//
// A model's variables z are its columns, followed by its rows' activities. Every
// constraint is then a bound on one variable.
//
// Lemmas are those of Kazachkov and Balas, Monoidal Strengthening of Simple V-Polyhedral
// Disjunctive Cuts (2023). A Relaxation, with all that comes from it, belongs to one
// goroutine at a time.
package tree
