package layout

import (
	"bytes"
	"errors"
	"slices"

	"github.com/alps-project/alps/internal/textfile"
)

// Facts returns what the analyzer extracted, in the words of a prompt.
func (t Target) Facts() (variables, permissions []string) {
	for _, function := range t.Functions {
		for _, permission := range function.Permissions {
			variables = append(variables, permission.Variables()...)
			permissions = append(permissions, permission.Action+" on "+string(permission.Resource))
		}
	}
	slices.Sort(variables)
	slices.Sort(permissions)
	return slices.Compact(variables), slices.Compact(permissions)
}

// Save returns text in the encoding, and with the line ends, that the file had.
func (t Target) Save(text string) ([]byte, error) {
	original, format := textfile.Decode(t.Saved)
	again, err := format.Encode(original)
	if err != nil || !bytes.Equal(withoutReturns(again), withoutReturns(t.Saved)) {
		return nil, errors.New("some of its bytes are not valid in its encoding and would be lost: save it as UTF-8")
	}
	return format.Encode([]byte(text))
}

// withoutReturns lets a file with mixed line ends count as kept, in UTF-16 and UTF-32 too.
func withoutReturns(data []byte) []byte {
	return slices.DeleteFunc(slices.Clone(data), func(b byte) bool { return b == '\r' || b == 0 })
}
