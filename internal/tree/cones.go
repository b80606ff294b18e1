package tree

import (
	"context"
	"math"

	"github.com/highsvpc/highs-vpc/internal/lp/simplex"
	"github.com/highsvpc/highs-vpc/internal/sparse"
)

// rayNoise is the size of a ray's entry, relative to the parts that were summed
// for it, below which it is a cancellation.
const rayNoise = 1e-11

// Cones are the basis cones of a tree's terms, in the space y of the root's
// nonbasic variables: y_j is z_j's distance from the bound where the root has it.
// The root's optimum is the origin there, and a cut is α·y ≥ 1.
//
// A cone's rays differ from unit vectors only in the coordinates that have
// entered its basis. Those coordinates, with the ones that a leaf has moved to
// another bound, are the core. Points and rays are given in the core alone: every
// other α_j is then the least that its own rays allow.
type Cones struct {
	*Relaxation
	Tree *Tree
	// Root is the root's optimum in z, and RootBound its objective.
	Root      []float64
	RootBound float64
	// Core lists the variable of each core coordinate.
	Core []int
	// Points holds each cone's vertex.
	Points []sparse.Vector

	side       []float64 // dy_j/dz_j: ±1, or 0 where z_j is no coordinate.
	reduced    []float64 // At the root.
	coordinate []int32   // Of each variable in Core, or -1.
	cones      []cone
	scratch    []float64
	magnitude  []float64
}

type cone struct {
	Term
	// move is the way that each variable leaves the vertex along its ray: ±1,
	// bothWays, or 0 if it is basic or fixed.
	move    []int8
	entered []int32         // The core coordinates that are basic here.
	inverse []sparse.Vector // Their rows of B⁻¹.
	byRow   []sparse.Vector // The transpose of inverse.
}

const bothWays = 2

// BasisCones reads the cones from the terms' tableaus. root is the state that
// the tree was grown from.
func BasisCones(ctx context.Context, r *Relaxation, root *simplex.State, t *Tree) (*Cones, error) {
	size := r.N + r.M
	r.LP.Restore(root)
	c := &Cones{Relaxation: r, Tree: t, Root: r.LP.Point(nil), RootBound: r.LP.Objective(),
		side: make([]float64, size), reduced: make([]float64, size), coordinate: make([]int32, size)}
	rootMove := c.moves()
	for j, move := range rootMove {
		c.coordinate[j], c.reduced[j] = -1, r.LP.ReducedCost(j)
		switch {
		case move == bothWays:
			c.side[j] = 1
			c.join(j)
		case move != 0:
			c.side[j] = float64(move)
		case r.Local.IsFixed(j) && !r.Known.IsFixed(j):
			// Fixed at this node alone: lifting its coefficient makes the cut global.
			c.side[j] = math.Copysign(1, (r.Known.Upper[j]-c.Root[j])-(c.Root[j]-r.Known.Lower[j]))
			if math.IsNaN(r.Known.Upper[j] + r.Known.Lower[j]) {
				c.side[j] = 1
			}
		}
	}
	var z []float64
	for _, term := range t.Terms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if term.State == nil {
			continue
		}
		r.LP.Restore(term.State)
		z = r.LP.Point(z)
		leaf, point := cone{Term: term, move: c.moves()}, sparse.Vector{}
		for j, status := range r.LP.Basis() {
			if rootMove[j] == 0 || leaf.move[j] == rootMove[j] && z[j] == c.Root[j] {
				continue
			}
			k := c.join(j)
			if y := c.side[j] * (z[j] - c.Root[j]); math.Abs(y) > rayNoise*(1+math.Abs(z[j])) {
				point.Append(k, y)
			}
			if status == simplex.Basic {
				leaf.entered, leaf.inverse = append(leaf.entered, int32(k)), append(leaf.inverse, r.LP.InverseRow(j))
			}
		}
		leaf.byRow = sparse.Transpose(leaf.inverse, r.M)
		c.cones, c.Points = append(c.cones, leaf), append(c.Points, point)
		r.Work += int64(10 * size)
	}
	return c, nil
}

func (c *Cones) moves() []int8 {
	move := make([]int8, c.N+c.M)
	for j, status := range c.LP.Basis() {
		if lower, upper := c.LP.Bounds(j); lower != upper {
			move[j] = [...]int8{simplex.AtLower: 1, simplex.Basic: 0, simplex.AtUpper: -1, simplex.AtZero: bothWays}[status]
		}
	}
	return move
}

// join returns a variable's core coordinate, adding it if need be.
func (c *Cones) join(j int) int {
	if c.coordinate[j] < 0 {
		c.coordinate[j] = int32(len(c.Core))
		c.Core = append(c.Core, j)
	}
	return int(c.coordinate[j])
}

// Project returns the point z in the core, after adding to the core each
// coordinate in which z has left the root's optimum.
func (c *Cones) Project(z []float64) []float64 {
	const moved = 1e-7
	for j, side := range c.side {
		if side != 0 && side*(z[j]-c.Root[j]) > moved*(1+math.Abs(z[j])) {
			c.join(j)
		}
	}
	y := make([]float64, len(c.Core))
	for k, j := range c.Core {
		y[k] = max(0, c.side[j]*(z[j]-c.Root[j]))
	}
	return y
}

// ReducedCosts returns the objective, less the root's bound, in the core.
func (c *Cones) ReducedCosts() []float64 {
	costs := make([]float64, len(c.Core))
	for k, j := range c.Core {
		costs[k] = max(0, c.side[j]*c.reduced[j])
	}
	return costs
}

// HasLocalRays reports whether some term is empty only locally. Its proof starts
// from the root's cone, which needs α ≥ 0.
func (c *Cones) HasLocalRays() bool { return len(c.cones) < len(c.Tree.Terms) }

// Rays calls visit with every ray that involves the core coordinates from first
// on. For first = 0 that includes the rays of the variables that are basic at
// the root. The ray's memory is reused.
func (c *Cones) Rays(first int, visit func(ray sparse.Vector)) {
	var ray sparse.Vector
	for t := range c.cones {
		leaf := &c.cones[t]
		emit := func(j int) {
			move := leaf.move[j]
			if move == bothWays {
				visit(c.ray(leaf, j, 1, &ray))
				move = -1
			}
			if move != 0 {
				visit(c.ray(leaf, j, float64(move), &ray))
			}
		}
		for _, j := range c.Core[first:] {
			emit(j)
		}
		if first == 0 {
			for j, side := range c.side {
				if side == 0 {
					emit(j)
				}
			}
		}
	}
}

// ray reads from the tableau how the core changes as z_j moves by one.
func (c *Cones) ray(leaf *cone, j int, move float64, ray *sparse.Vector) sparse.Vector {
	if len(c.scratch) < len(leaf.entered) {
		c.scratch, c.magnitude = make([]float64, len(c.Core)), make([]float64, len(c.Core))
	}
	add := func(row int32, factor float64) {
		line := leaf.byRow[row]
		for k, e := range line.Index {
			c.scratch[e] += factor * line.Value[k]
			c.magnitude[e] += math.Abs(factor * line.Value[k])
		}
		c.Work += int64(2*len(line.Index) + 5)
	}
	if j < c.N {
		for k, i := range c.Columns[j].Index {
			add(i, move*c.Columns[j].Value[k])
		}
	} else {
		add(int32(j-c.N), -move)
	}
	ray.Reset()
	for e, k := range leaf.entered {
		if math.Abs(c.scratch[e]) > rayNoise*c.magnitude[e] {
			ray.Append(int(k), c.side[c.Core[k]]*c.scratch[e])
		}
		c.scratch[e], c.magnitude[e] = 0, 0
	}
	if k := c.coordinate[j]; k >= 0 {
		ray.Append(int(k), c.side[j]*move)
	}
	c.Work += int64(3 * len(leaf.entered))
	return *ray
}
