package tree

import (
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/search/node"
)

// Move is the way in which a variable leaves a cone's vertex along its ray.
type Move int8

// A variable with a ray is nonbasic, and its bound is one of the cone's constraints.
const (
	Down     Move = -1 // From its upper bound.
	NoRay    Move = 0  // It is basic, or fixed.
	Up       Move = 1  // From its lower bound.
	BothWays Move = 2  // It has no bound.
)

// Cone is a term's basis cone. After the model's variables, it may have one for each
// inequality of the disjunction that is on several columns.
type Cone struct {
	Moves []Move // By variable.

	relaxation *node.Relaxation
	state      *lp.State
	basic      []bool
	inverse    map[int]sparse.Vector // The rows that have been read.
}

// Cone reads the term's basis cone. It returns nil for a term that is empty but for rounding error.
func (t Term) Cone() *Cone {
	r, state := t.tree.Relaxation, t.leaf.State
	if state == nil {
		return nil
	}
	r.LP.Restore(state)
	c := &Cone{Moves: make([]Move, r.N+r.M), relaxation: r, state: state, basic: make([]bool, r.N+r.M), inverse: make(map[int]sparse.Vector)}
	for j, status := range r.LP.Basis() {
		if lower, upper := r.LP.Bounds(j); lower != upper {
			c.Moves[j] = [...]Move{lp.AtLower: Up, lp.Basic: NoRay, lp.AtUpper: Down, lp.AtZero: BothWays}[status]
		}
		c.basic[j] = status == lp.Basic
	}
	r.Work += int64(10 * len(c.Moves))
	return c
}

// Vertex returns pᵗ, by variable.
func (c *Cone) Vertex() []float64 {
	c.relaxation.LP.Restore(c.state)
	return c.relaxation.LP.Point(nil)
}

// InverseRow returns a basic variable's row of B⁻¹: the weights w for which the identity
// Σ w_i·(activity_i − row_i·x) = 0 is that variable's row of the tableau. For any other
// variable it reports false. The slices must not be changed.
func (c *Cone) InverseRow(variable int) (rows []int32, weights []float64, basic bool) {
	if variable < 0 || variable >= len(c.basic) || !c.basic[variable] {
		return nil, nil, false
	}
	row, read := c.inverse[variable]
	if !read {
		c.relaxation.LP.Restore(c.state)
		row = c.relaxation.LP.InverseRow(variable)
		c.inverse[variable] = row
	}
	return row.Index, row.Value, true
}

// Ray returns how each column changes as the variable moves by one from its bound:
// upwards, if it can go BothWays. It returns nil if the variable has NoRay.
func (c *Cone) Ray(variable int) []float64 {
	if variable < 0 || variable >= len(c.Moves) || c.Moves[variable] == NoRay {
		return nil
	}
	r, move := c.relaxation, float64(min(c.Moves[variable], Up))
	// What the move does to each row's identity, which the basic variables must make up for.
	ray, pull := make([]float64, r.N), make([]float64, r.M)
	if variable < r.N {
		ray[variable] = move
		r.Columns()[variable].AddTo(pull, move)
	} else {
		pull[variable-r.N] = -move
	}
	for j := range ray {
		if rows, weights, basic := c.InverseRow(j); basic {
			ray[j] = sparse.Vector{Index: rows, Value: weights}.Dot(pull)
		}
	}
	return ray
}

// Multipliers writes α·z in the nonbasic variables alone, and returns their
// coefficients v, in the memory of into if that suffices. α may end early, as after the columns.
//
// This is Lemma 3: v_j is α·(the ray of j), negated if j moves Down. So α·z ≥ α·pᵗ holds
// on the cone if each v_j has the sign of its move, and v is then the Farkas certificate.
// No ray is formed: the tableau rows of the basic variables in α are subtracted at once.
func (c *Cone) Multipliers(alpha, into []float64) []float64 {
	r := c.relaxation
	v := slices.Grow(into[:0], len(c.Moves))[:len(c.Moves)]
	alpha = alpha[:min(len(alpha), len(v))]
	clear(v)
	weights := v[r.N:]
	for j, a := range alpha {
		if a != 0 && c.basic[j] {
			rows, inverse, _ := c.InverseRow(j)
			sparse.Vector{Index: rows, Value: inverse}.AddTo(weights, -a)
			r.Work += int64(len(rows))
		}
	}
	for i, w := range weights {
		if w != 0 {
			r.Rows[i].AddTo(v, -w)
			r.Work += int64(len(r.Rows[i].Index) + 4)
		}
	}
	for j, a := range alpha {
		v[j] += a
		if c.basic[j] {
			v[j] = 0 // But for rounding error, it is.
		}
	}
	r.Work += int64(3 * len(v))
	return v
}
