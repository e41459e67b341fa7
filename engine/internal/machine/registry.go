package machine

import (
	"iter"
	"slices"
)

// A named is a definition with a full name.
type named interface {
	comparable
	FullName() string
}

// A Registry holds the present definitions of one kind.
type Registry[T named] struct {
	list   []T
	byName map[string]T
}

// Get returns the definition with a full name, or nil.
func (r *Registry[T]) Get(fullName string) T { return r.byName[fullName] }

// All yields the definitions, oldest first. The loop may remove them.
func (r *Registry[T]) All() iter.Seq[T] { return slices.Values(slices.Clone(r.list)) }

// Len returns the number of definitions.
func (r *Registry[T]) Len() int { return len(r.list) }

// put adds a definition at the end, and drops any other of its name.
func (r *Registry[T]) put(def T) {
	r.drop(def.FullName())
	if r.byName == nil {
		r.byName = map[string]T{}
	}
	r.list, r.byName[def.FullName()] = append(r.list, def), def
}

func (r *Registry[T]) drop(fullName string) {
	if old, ok := r.byName[fullName]; ok {
		delete(r.byName, fullName)
		i := slices.Index(r.list, old)
		r.list = slices.Delete(r.list, i, i+1)
	}
}
