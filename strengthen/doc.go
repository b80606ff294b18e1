// Package strengthen finds a disjunctive cut's Farkas certificate, and uses it to lower
// the cut's coefficients on integer variables.
//
// A cut α·x ≥ β holds on a term Dᵗx ≥ D₀ᵗ of a model Ax ≥ b, x ≥ 0 if there are multipliers
// uᵗ, u₀ᵗ and ûᵗ, all at least 0, with
//
//	α = uᵗA + u₀ᵗDᵗ + ûᵗ  and  β ≤ uᵗb + u₀ᵗD₀ᵗ.
//
// Those of all terms are the cut's [Certificate], which [Certify] finds. Let Δᵗ be the most
// by which a feasible point can violate the term's inequalities. For integers m with
// Σ mₜ ≥ 0, the monoid, adding Δᵗmₜ times an integer variable x_k to each term's left side
// leaves the disjunction valid. The same multipliers then prove the coefficient
//
//	α_k + maxₜ (u₀ᵗΔᵗmₜ − ûᵗ_k),
//
// and [Monoidal] takes the best m for each k. That is Theorem 1 of Kazachkov and Balas,
// Monoidal Strengthening of Simple V-Polyhedral Disjunctive Cuts (2023). [PerSplit] shifts
// the splits of a tree instead, and needs no Δ.
//
// Upper bounds, ranges and equations count as they would after a change of variables.
// No number from an LP solver is trusted: [Certificate.Cut] derives the cut from the
// multipliers with a bound on rounding error, and [Certificate.Verify] checks it exactly.
package strengthen
