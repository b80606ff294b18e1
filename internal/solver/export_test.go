package solver

// Age has a solver act as if its trees and neighbourhoods had done so much work. The other activities are then due at once.
func (s *Solver) Age(work float64) { s.work, s.explored, s.nearbyWork = work, work, work }
