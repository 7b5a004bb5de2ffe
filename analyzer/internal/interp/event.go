package interp

import "strings"

// event is a part of the handler's first argument about which a declared trigger says something.
type event struct {
	// path is folded, and ends with a dot unless it is empty.
	path string
}

// foldField lets a Go struct or a Python data class spell a field of the event's JSON.
func foldField(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

func sameField(a, b string) bool {
	return strings.EqualFold(strings.ReplaceAll(a, "_", ""), strings.ReplaceAll(b, "_", ""))
}

func (m *machine) eventAt(path string) (result value) {
	for _, field := range m.target.Event {
		declared := foldField(field.Path) + "."
		if declared == path {
			for _, pattern := range field.Values {
				result = join(result, m.symbols.text(pattern).value())
			}
		} else if strings.HasPrefix(declared, path) {
			return event{path}
		}
	}
	if result == nil {
		return unknown
	}
	return result
}
