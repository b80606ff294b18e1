package neighbourhood

// What the tests need of the inside. They are a package of their own, since their judges import this one through HiGHS's.

const Disputed, Connected, Rounded, Dive, Kinds, LeastNodes = disputed, connected, rounded, dive, kinds, leastNodes

func (c *Chooser) Kind() int { return c.kind }

func (c *Chooser) Tries(lean, kind int) float64 { return c.records[lean][kind].tries }
