package branchbound

import "math"

const (
	// leastShare of a subtree is put down to its smaller side, and emptyShare if that looks empty.
	leastShare, emptyShare = 0.03, 0.01
	// skew turns the ratio of two gains into that of the subtrees.
	skew = 0.85
)

// smallerShare returns the part of a subtree that lies on the side of the greater gain. If
// every branching gained l and r, a tree would grow like φ^gap with φ^−l + φ^−r = 1 (Le Bodic and
// Nemhauser, 2017), and the sides would be about as (l/r)^0.7. Real trees are more lopsided.
func smallerShare(lesser, greater, meanGain, gap float64) float64 {
	if !(greater < gap) {
		return emptyShare
	}
	floor := 0.01 * meanGain
	return max(leastShare, 1/(1+math.Pow((greater+floor)/(lesser+floor), skew)))
}
