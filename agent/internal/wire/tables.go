package wire

import (
	"sync"

	"github.com/alps-project/alps/pkg/catalog"
)

// Tables holds what a decoder makes of each service's routes. The zero value is ready to use.
type Tables[T any] struct{ built sync.Map }

// Of builds a service's table on first use.
func (t *Tables[T]) Of(service *catalog.Service, build func(*catalog.Service) *T) *T {
	table, ok := t.built.Load(service)
	if !ok {
		table, _ = t.built.LoadOrStore(service, build(service))
	}
	return table.(*T)
}
