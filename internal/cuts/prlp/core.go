package prlp

import (
	"context"
	"math"
	"slices"

	"github.com/highsvpc/highs-vpc/internal/lp"
	"github.com/highsvpc/highs-vpc/internal/lp/sparse"
	"github.com/highsvpc/highs-vpc/internal/proof/farkas"
	"github.com/highsvpc/highs-vpc/internal/search/node"
	"github.com/highsvpc/highs-vpc/tree"
)

// rayNoise is the size of a ray's entry, relative to the parts that were summed
// for it, below which it is a cancellation.
const rayNoise = 1e-11

// Core holds the basis cones of a disjunction's terms in the space y of the root's
// nonbasic variables: y_j is z_j's distance from the bound where the root has it.
// The root's optimum is the origin there, and a cut is α·y ≥ 1.
//
// A cone's rays differ from unit vectors only in the coordinates that have
// entered its basis. Those coordinates, with the ones that a leaf has moved to
// another bound, are the core. Points and rays are given in the core alone: every
// other α_j is then the least that its own rays allow.
type Core struct {
	*node.Tree
	// Variables lists the variable of each core coordinate.
	Variables []int
	// Points holds each cone's vertex.
	Points []sparse.Vector

	side       []float64 // dy_j/dz_j: ±1, or 0 where z_j is no coordinate.
	coordinate []int32   // Of each variable in Variables, or -1.
	cones      []cone
	scratch    []float64
	magnitude  []float64
	terms      []farkas.LeafMultipliers // The memory of the last certificate.
}

type cone struct {
	*tree.Cone
	leaf    int
	entered []int32       // The core coordinates that are basic here.
	byRow   sparse.Packed // The transpose of their rows of B⁻¹.
}

// NewCore reads the points and the tableaus of a disjunction's terms.
func NewCore(ctx context.Context, grown *node.Tree, terms []tree.Term) (*Core, error) {
	c := &Core{Tree: grown}
	rootMoves := c.setCoordinates()
	for t, term := range terms {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if basisCone := term.Cone(); basisCone != nil {
			c.add(cone{Cone: basisCone, leaf: c.Open[t].Leaf}, rootMoves)
		}
	}
	return c, nil
}

// setCoordinates returns how each variable leaves the root's optimum.
func (c *Core) setCoordinates() []tree.Move {
	moves := make([]tree.Move, c.N+c.M)
	c.side, c.coordinate = make([]float64, len(moves)), slices.Repeat([]int32{-1}, len(moves))
	for j, status := range c.Root.Basis {
		switch {
		case c.Local.IsFixed(j) && !c.Known.IsFixed(j):
			// Fixed at this node alone: lifting its coefficient makes the cut global.
			c.side[j] = math.Copysign(1, (c.Known.Upper[j]-c.Root.Point[j])-(c.Root.Point[j]-c.Known.Lower[j]))
			if math.IsNaN(c.Known.Upper[j] + c.Known.Lower[j]) {
				c.side[j] = 1
			}
		case c.Local.IsFixed(j):
		case status == lp.AtLower:
			c.side[j], moves[j] = 1, tree.Up
		case status == lp.AtUpper:
			c.side[j], moves[j] = -1, tree.Down
		case status == lp.AtZero:
			c.side[j], moves[j] = 1, tree.BothWays
			c.join(j)
		}
	}
	return moves
}

func (c *Core) add(term cone, rootMoves []tree.Move) {
	var point sparse.Vector
	var inverse []sparse.Vector
	for j, z := range term.Vertex() {
		if rootMoves[j] == tree.NoRay || term.Moves[j] == rootMoves[j] && z == c.Root.Point[j] {
			continue
		}
		k := c.join(j)
		if y := c.side[j] * (z - c.Root.Point[j]); math.Abs(y) > rayNoise*(1+math.Abs(z)) {
			point.Append(k, y)
		}
		if rows, weights, basic := term.InverseRow(j); basic {
			term.entered, inverse = append(term.entered, int32(k)), append(inverse, sparse.Vector{Index: rows, Value: weights})
		}
	}
	term.byRow = sparse.TransposePacked(inverse, c.M)
	c.cones, c.Points = append(c.cones, term), append(c.Points, point)
}

// join returns a variable's core coordinate, adding it if need be.
func (c *Core) join(j int) int {
	if c.coordinate[j] < 0 {
		c.coordinate[j] = int32(len(c.Variables))
		c.Variables = append(c.Variables, j)
	}
	return int(c.coordinate[j])
}

// Project returns the point z in the core, after adding to the core each
// coordinate in which z has left the root's optimum.
func (c *Core) Project(z []float64) []float64 {
	const moved = 1e-7
	for j, side := range c.side {
		if side != 0 && side*(z[j]-c.Root.Point[j]) > moved*(1+math.Abs(z[j])) {
			c.join(j)
		}
	}
	y := make([]float64, len(c.Variables))
	for k, j := range c.Variables {
		y[k] = max(0, c.side[j]*(z[j]-c.Root.Point[j]))
	}
	return y
}

// ReducedCosts returns the objective, less the root's bound, in the core.
func (c *Core) ReducedCosts() []float64 {
	costs := make([]float64, len(c.Variables))
	for k, j := range c.Variables {
		costs[k] = max(0, c.side[j]*c.Root.Reduced[j])
	}
	return costs
}

// hasLocalRays reports whether some term is empty only locally. Its proof starts
// from the root's cone, which needs α ≥ 0.
func (c *Core) hasLocalRays() bool { return len(c.cones) < len(c.Open) }

// eachRay calls visit with every ray that involves the core coordinates from first
// on. For first = 0 that includes the rays of the variables that are basic at
// the root. The ray's memory is reused.
func (c *Core) eachRay(first int, visit func(ray sparse.Vector)) {
	var ray sparse.Vector
	for t := range c.cones {
		leaf := &c.cones[t]
		emit := func(j int) {
			move := leaf.Moves[j]
			if move == tree.BothWays {
				visit(c.readRay(leaf, j, 1, &ray))
				move = tree.Down
			}
			if move != tree.NoRay {
				visit(c.readRay(leaf, j, float64(move), &ray))
			}
		}
		for _, j := range c.Variables[first:] {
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

// readRay reads from the tableau how the core changes as z_j moves by one.
func (c *Core) readRay(leaf *cone, j int, move float64, ray *sparse.Vector) sparse.Vector {
	if len(c.scratch) < len(leaf.entered) {
		c.scratch, c.magnitude = make([]float64, len(c.Variables)), make([]float64, len(c.Variables))
	}
	add := func(row int32, factor float64) {
		line := leaf.byRow.Line(int(row))
		for k, e := range line.Index {
			c.scratch[e] += factor * line.Value[k]
			c.magnitude[e] += math.Abs(factor * line.Value[k])
		}
		c.Work += int64(2*len(line.Index) + 5)
	}
	if j < c.N {
		column := c.Columns()[j]
		for k, i := range column.Index {
			add(i, move*column.Value[k])
		}
	} else {
		add(int32(j-c.N), -move)
	}
	ray.Reset()
	for e, k := range leaf.entered {
		if math.Abs(c.scratch[e]) > rayNoise*c.magnitude[e] {
			ray.Append(int(k), c.side[c.Variables[k]]*c.scratch[e])
		}
		c.scratch[e], c.magnitude[e] = 0, 0
	}
	if k := c.coordinate[j]; k >= 0 {
		ray.Append(int(k), c.side[j]*move)
	}
	c.Work += int64(3 * len(leaf.entered))
	return *ray
}
