package catalog

import (
	"archive/zip"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"sync"

	"github.com/alps-project/alps/internal/recent"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog/internal/layout"
)

//go:embed packed
var packed embed.FS

// memo keeps what has been loaded. It keeps no misses, because their keys come from requests.
type memo[K comparable, V any] struct{ loaded sync.Map }

func (m *memo[K, V]) get(key K, load func() *V) *V {
	value, ok := m.loaded.Load(key)
	if !ok {
		fresh := load()
		if fresh == nil {
			return nil
		}
		value, _ = m.loaded.LoadOrStore(key, fresh)
	}
	return value.(*V)
}

type vendorKey struct {
	vendor allowlist.Vendor
	name   string
}

var (
	archives    memo[allowlist.Vendor, zip.Reader]
	indexes     memo[allowlist.Vendor, layout.Index]
	services    memo[vendorKey, Service]
	namespaces  memo[vendorKey, namespace]
	expressions memo[string, regexp.Regexp]
)

// must guards the embedded data, all of which the tests load: a fault in it is a broken build.
func must[T any](value T, err error) T {
	if err != nil {
		panic(fmt.Errorf("embedded catalog: %w", err))
	}
	return value
}

func archiveOf(vendor allowlist.Vendor) *zip.Reader {
	return archives.get(vendor, func() *zip.Reader {
		file, err := packed.Open("packed/" + string(vendor) + ".zip")
		if err != nil {
			return nil
		}
		return must(zip.NewReader(file.(io.ReaderAt), must(file.Stat()).Size()))
	})
}

// read decodes one file of a vendor's archive, or returns nil if there is none.
func read[T any](vendor allowlist.Vendor, name string) *T {
	archive := archiveOf(vendor)
	if archive == nil {
		return nil
	}
	text, err := fs.ReadFile(archive, name)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrInvalid) {
		return nil
	}
	value := new(T)
	return must(value, json.Unmarshal(must(text, err), value))
}

func indexOf(vendor allowlist.Vendor) *layout.Index {
	index := indexes.get(vendor, func() *layout.Index { return read[layout.Index](vendor, layout.IndexFile) })
	if index == nil {
		return &layout.Index{}
	}
	return index
}

func serviceNamed(vendor allowlist.Vendor, name string) *Service {
	return services.get(vendorKey{vendor, name}, func() *Service {
		service := read[Service](vendor, layout.ServiceFile(name))
		if service != nil {
			service.link(vendor)
		}
		return service
	})
}

type namespace struct {
	layout.Namespace
	forms allowlist.Forms
	// parsed spares the forms a resource that requests keep naming.
	parsed recent.Results[allowlist.Name]
}

var unknownNamespace namespace

func namespaceOf(vendor allowlist.Vendor, action string) *namespace {
	prefix := allowlist.Service(vendor, action)
	found := namespaces.get(vendorKey{vendor, prefix}, func() *namespace {
		stored := read[layout.Namespace](vendor, layout.NamespaceFile(prefix))
		if stored == nil {
			return nil
		}
		return &namespace{Namespace: *stored, forms: must(allowlist.CompileForms(stored.Forms))}
	})
	if found == nil {
		return &unknownNamespace
	}
	return found
}

func compiled(expression string) *regexp.Regexp {
	return expressions.get(expression, func() *regexp.Regexp { return must(regexp.Compile(expression)) })
}
