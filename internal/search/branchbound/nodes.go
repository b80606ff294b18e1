package branchbound

// Each node is opened by newNode and closed by closeNode. The ids of those in between must be the ids of the nodes
// that the search holds. If one has gone astray, a part of the tree is not covered, and nothing is proved.

// ending says why a node is closed.
type ending uint8

const (
	branched     ending = iota // Its two sides take its place.
	refuted                    // It holds no solution up to the cutoff, or a node above it holds none.
	beyondCutoff               // The cutoff has fallen below its bound.
	givenUp                    // It could be neither refuted nor branched on.
)

// tally is the account of a search's nodes.
type tally struct {
	lastID    nodeID
	unclosed  nodeID  // The sum of their ids.
	closed    float64 // The estimated share of the tree that is done.
	lostBound float64 // The least bound of the nodes that were given up.
	tooDeep   int     // Those of them that were for their depth.
	empty     bool    // The root itself is refuted.
}

func (s *Search) newNode(at place) place {
	s.lastID++
	at.id = s.lastID
	s.unclosed += at.id
	return at
}

func (s *Search) closeNode(at *place, why ending) {
	s.unclosed -= at.id
	if s.log != nil {
		s.logEnding(at, why)
	}
	switch why {
	case branched:
		return
	case beyondCutoff:
		s.discard(at.proved)
	case givenUp:
		s.lostBound = min(s.lostBound, at.proved)
		s.Lost++
	}
	s.closed += at.share
}

// handOver gives an open node that has left the queue to a member of the team.
func (s *Search) handOver(n *openNode, to *Search) {
	s.unclosed -= n.id
	to.unclosed += n.id
	to.open.put(n)
}

// coversTree reports whether it holds just the nodes that are not closed.
func (s *Search) coversTree() bool {
	held := s.open.ids
	if s.active {
		held += s.at.id
	}
	for _, f := range s.stack {
		held += f.id
	}
	return held == s.unclosed
}
