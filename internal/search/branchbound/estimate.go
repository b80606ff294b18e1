package branchbound

import "math"

const (
	// leastShare of a subtree is put down to its smaller side, and emptyShare if that looks empty.
	leastShare, emptyShare = 0.03, 0.01
	// skew turns the ratio of two gains into that of the subtrees.
	skew = 0.85
	// A search is judged once it has used firstLook of its allowance, or blindShare if it
	// has not reached a leaf. It goes on while the rest seems to need at most restShare.
	firstLook, blindShare, restShare = 0.02, 0.07, 0.5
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

// outlasts reports whether a search that has closed a share of its tree with a share of its
// allowance is unlikely to finish. An early estimate gets the benefit of the doubt.
func outlasts(used, closed float64) bool {
	if closed == 0 {
		return used > blindShare
	}
	return used > firstLook && used*(1-closed)/closed > restShare+2*firstLook/used
}
