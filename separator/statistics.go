package separator

// Statistics say what a Separator has cost and given, over all of its solves.
type Statistics struct {
	Calls        int     `json:"calls"`        // In which it did any work.
	NodeCalls    int     `json:"node_calls"`   // Those of them below the root.
	Generated    int     `json:"generated"`    // Cuts handed to HiGHS.
	Strengthened int     `json:"strengthened"` // Those in which strengthening improved a coefficient.
	Shifted      int     `json:"shifted"`      // Those from a tree with shifted splits.
	Applied      int     `json:"applied"`      // Cuts that entered HiGHS's LP.
	Seconds      float64 `json:"seconds"`
	// Rejected counts, by reason, the candidate cuts that were left out and the
	// calls that failed. docs/options.md lists the reasons.
	Rejected map[string]int `json:"rejected"`

	LPIterations int64   `json:"lp_iterations"` // In its trees.
	Nodes        int64   `json:"nodes"`         // Of its trees.
	BoundGain    float64 `json:"bound_gain"`    // What its cuts added to the root's LP bound.
	Pruned       int     `json:"pruned"`        // Nodes of HiGHS that a tree proved empty.
	Solutions    int     `json:"solutions"`     // Integer points offered to HiGHS.
	BoundCuts    int     `json:"bound_cuts"`    // The generated cuts that bound one column, by closing the other side of its split.
	SubMIPs      int     `json:"sub_mips"`      // Those of HiGHS's heuristics that it searched.
}
