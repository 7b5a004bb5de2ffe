//go:build go1.21

package alpshooks

import (
	"strings"
	"sync/atomic"
)

// A precedent is an allowed call. One that differs from it only in the end of a name, which the
// allowlist leaves open, has the same verdict, so the rules need not run.

// latest keeps a few precedents. Its places fill from the first on.
type latest[T any] struct {
	places [8]atomic.Pointer[T]
	count  atomic.Uint32
}

func (l *latest[T]) add(precedent *T) {
	l.places[(l.count.Add(1)-1)%uint32(len(l.places))].Store(precedent)
}

// openStart returns what another name must start with to be allowed in this one's place, at the end of each entity.
func (p *policy) openStart(c *call, name string) (longest string, ok bool) {
	for i := range c.Needs {
		n := &c.Needs[i]
		if stem, hasName := strings.CutSuffix(n.Entity, name); hasName && name != "" {
			start, isOpen := p.decider().openStart(c.Vendor, n)
			if !isOpen {
				return "", false
			}
			if len(start)-len(stem) > len(longest) {
				longest = start[len(stem):]
			}
		} else if p.decider().decide(c.Vendor, n) != granted {
			return "", false
		}
	}
	return longest, c.known
}
