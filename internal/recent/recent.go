// Package recent keeps the results of a pure function for texts that come from requests, in a fixed amount of memory.
package recent

import (
	"hash/maphash"
	"strings"
	"sync/atomic"
)

const maxText = 256

var seed = maphash.MakeSeed()

// Results is safe for concurrent use, and its zero value is ready. Callers share the results, and none may change one.
type Results[V any] struct {
	places [64]atomic.Pointer[result[V]]
}

type result[V any] struct {
	text  string
	value V
}

// Of returns compute(text).
func (r *Results[V]) Of(text string, compute func(string) V) V {
	if len(text) > maxText {
		return compute(text)
	}
	place := &r.places[maphash.String(seed, text)%uint64(len(r.places))]
	known := place.Load()
	if known == nil || known.text != text {
		// A copy, because the text may be part of a large one.
		text = strings.Clone(text)
		known = &result[V]{text, compute(text)}
		place.Store(known)
	}
	return known.value
}
