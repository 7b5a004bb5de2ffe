package catalog

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alps-project/alps/pkg/allowlist"
)

// Patterns go through templates and regular expressions as plain text, with
// one private-use character for the wildcard and one for each variable.
const (
	wildcardSymbol = '\U00100000'
	wildcardText   = string(wildcardSymbol)
)

// symbols lists the variables behind the characters that follow wildcardSymbol.
type symbols []string

func (s *symbols) hide(pattern allowlist.Pattern) string {
	var text strings.Builder
	for _, part := range pattern.Parts() {
		switch part.Kind {
		case allowlist.Text:
			text.WriteString(part.Value)
		case allowlist.Wildcard:
			text.WriteRune(wildcardSymbol)
		case allowlist.Variable:
			if !slices.Contains(*s, part.Value) {
				*s = append(*s, part.Value)
			}
			text.WriteRune(wildcardSymbol + 1 + rune(slices.Index(*s, part.Value)))
		}
	}
	return text.String()
}

func (s symbols) reveal(text string) allowlist.Pattern {
	parts, start := make([]allowlist.Part, 0, 8), 0
	for i, r := range text {
		part := allowlist.Part{Kind: allowlist.Wildcard}
		if at := int(r-wildcardSymbol) - 1; at >= 0 && at < len(s) {
			part = allowlist.Part{Kind: allowlist.Variable, Value: s[at]}
		} else if r == utf8.RuneError {
			part = allowlist.Part{Value: string(r)}
		} else if r != wildcardSymbol {
			continue
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		parts, start = append(parts, allowlist.Part{Value: text[start:i]}, part), i+size
	}
	return allowlist.Join(append(parts, allowlist.Part{Value: text[start:]})...)
}

func isSymbol(r rune) bool { return r >= wildcardSymbol }

func hasSymbol(text string) bool { return strings.ContainsFunc(text, isSymbol) }
