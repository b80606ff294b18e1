// Package sealed lets a public type carry internal data, which the module's own
// packages can reach and its users cannot. So the separator runs on the public
// packages tree and strengthen, and their API stays small.
package sealed

// Value is embedded in the public type, under an unexported alias.
type Value[T any] struct{ content T }

func (v *Value[T]) place() *T { return &v.content }

// Of returns what a holder carries.
func Of[T any](holder interface{ place() *T }) T { return *holder.place() }

// Set gives a holder its content, and returns the holder.
func Set[T any, H interface{ place() *T }](holder H, content T) H {
	*holder.place() = content
	return holder
}
