package interp

import (
	"sync"

	"github.com/alps-project/alps/analyzer/internal/ir"
)

// workspace is memory that one analysis after another uses. Most analyses are short, and collecting their
// garbage would cost more than running them. Nothing that comes from it may be kept in a [Report] or a model.
type workspace struct {
	scopes    stock[roomyScope]
	objects   stock[roomyObject]
	lists     stock[list]
	foreigns  stock[foreign]
	functions stock[function]
	frames    stock[frame]
	values    stock[value]
	cells     stock[cell]
	pointers  stock[*cell]
	names     stock[string]
	moments   stock[moment]
	log       stock[overwrite]
	grants    stock[Grant]
	costs     stock[cost]

	// These maps outgrow their first size in nearly every analysis.
	libraries map[string]value
	imports   map[string]bool
	called    map[*ir.Func]*cost
}

var workspaces = sync.Pool{New: func() any {
	return &workspace{libraries: map[string]value{}, imports: map[string]bool{}, called: map[*ir.Func]*cost{}}
}}

// release ends the analysis that used the workspace.
func (w *workspace) release() {
	w.scopes.reset()
	w.objects.reset()
	w.lists.reset()
	w.foreigns.reset()
	w.functions.reset()
	w.frames.reset()
	w.values.reset()
	w.cells.reset()
	w.pointers.reset()
	w.names.reset()
	w.moments.reset()
	w.log.reset()
	w.grants.reset()
	w.costs.reset()
	clear(w.libraries)
	clear(w.imports)
	clear(w.called)
	workspaces.Put(w)
}

// stock hands out zero values, from the heap once its own have run out.
type stock[T any] struct {
	items []T
	// used counts the items that were handed out, and wanted those that were asked for.
	used, wanted int
}

// maxStock leaves most of a long analysis to the collector, which frees what the analysis drops on its way.
const maxStock = 2048

func (s *stock[T]) take(count int) []T {
	s.wanted += count
	if s.used+count > len(s.items) {
		return make([]T, count)
	}
	s.used += count
	return s.items[s.used-count : s.used : s.used]
}

func (s *stock[T]) one() *T { return &s.take(1)[0] }

// grown returns items with room for one more.
func (s *stock[T]) grown(items []T) []T {
	if len(items) < cap(items) || len(items) >= maxStock {
		return items
	}
	return append(s.take(max(4, 2*len(items)))[:0], items...)
}

func (s *stock[T]) reset() {
	if s.wanted > len(s.items) && len(s.items) < maxStock {
		s.items = make([]T, min(s.wanted+s.wanted/4, maxStock))
	} else {
		clear(s.items[:s.used])
	}
	s.used, s.wanted = 0, 0
}
