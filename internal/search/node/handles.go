package node

// The public types of packages tree and strengthen are defined as these. A defined type takes
// no methods along, so its users see nothing of the inside, and our own packages convert it back.

// RelaxationHandle is tree.Relaxation.
type RelaxationHandle struct{ inside *Relaxation }

// Handle returns the relaxation for package tree.
func (r *Relaxation) Handle() *RelaxationHandle { return &RelaxationHandle{r} }

// Relaxation returns the inside.
func (h *RelaxationHandle) Relaxation() *Relaxation { return h.inside }

// TreeHandle is tree.Disjunction.
type TreeHandle[Term any] struct {
	Terms  []Term
	inside *Tree
}

// HandleOf returns a tree for package tree.
func HandleOf[Term any](t *Tree, terms []Term) *TreeHandle[Term] { return &TreeHandle[Term]{terms, t} }

// Tree returns the inside.
func (h *TreeHandle[Term]) Tree() *Tree { return h.inside }

// CertifiedHandle is strengthen.Certificate.
type CertifiedHandle struct{ inside Certified }

// Handle returns the certificate for package strengthen.
func (c Certified) Handle() *CertifiedHandle { return &CertifiedHandle{c} }

// Certified returns the inside.
func (h *CertifiedHandle) Certified() Certified { return h.inside }
