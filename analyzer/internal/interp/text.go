package interp

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alps-project/alps/pkg/allowlist"
)

// text is a string pattern. One private-use character stands for the wildcard and one
// for each environment variable, so that patterns can be cut and searched as plain text.
type text string

const (
	wildcardSymbol      = '\U00100000'
	wildcard       text = text(wildcardSymbol)
	// symbolLead is the first byte of every symbol, and of no other character.
	symbolLead = 0xF4

	// maxTextLength bounds what joining texts can make. The rest becomes a wildcard.
	maxTextLength = 16 << 10
)

func (t text) isLiteral() bool { return strings.IndexByte(string(t), symbolLead) < 0 }

func (t text) hasWildcard() bool { return strings.Contains(string(t), string(wildcard)) }

func isSymbol(r rune) bool { return r >= wildcardSymbol }

// literal returns the string that v surely is.
func literal(v value) (string, bool) {
	t, ok := v.(text)
	return string(t), ok && t.isLiteral()
}

// value returns unknown for a text that says nothing.
func (t text) value() value {
	if t == wildcard {
		return unknown
	}
	return t
}

// blurred replaces variables by wildcards, for an operation that may change their values.
func (t text) blurred() (result text) {
	for _, r := range t {
		result = result.plus(text(min(r, wildcardSymbol)))
	}
	return result
}

func (t text) plus(other text) text {
	if strings.HasSuffix(string(t), string(wildcard)) {
		other = text(strings.TrimPrefix(string(other), string(wildcard)))
	}
	if len(t)+len(other) > maxTextLength {
		return text(strings.ToValidUTF8(string(t[:min(len(t), maxTextLength/2)]), "")) + wildcard
	}
	return t + other
}

// mayEqual reports whether two patterns can stand for the same string, judging by their ends.
func (t text) mayEqual(other text) bool {
	if t.isLiteral() && other.isLiteral() {
		return t == other
	}
	head, tail := t.ends()
	otherHead, otherTail := other.ends()
	return (!t.isLiteral() && strings.HasPrefix(otherHead, head) || !other.isLiteral() && strings.HasPrefix(head, otherHead)) &&
		(!t.isLiteral() && strings.HasSuffix(otherTail, tail) || !other.isLiteral() && strings.HasSuffix(tail, otherTail))
}

// ends returns the literal text before the first symbol and after the last.
func (t text) ends() (head, tail string) {
	first := strings.IndexByte(string(t), symbolLead)
	if first < 0 {
		return string(t), string(t)
	}
	return string(t[:first]), string(t[min(len(t), strings.LastIndexByte(string(t), symbolLead)+len(wildcard)):])
}

// widenTexts replaces all texts by their common start and a wildcard, and numbers by unknown.
func widenTexts(values []value) (widened []value) {
	var common text
	count := 0
	for _, v := range values {
		switch v := v.(type) {
		case text:
			if count++; count == 1 {
				common = v
			}
			common = commonStart(common, v)
		case number:
			if !slices.Contains(values, value(unknown)) && !slices.Contains(widened, value(unknown)) {
				widened = append(widened, unknown)
			}
		default:
			widened = append(widened, v)
		}
	}
	if count > 1 {
		common = common.plus(wildcard)
	}
	if count > 0 && !slices.Contains(widened, common.value()) {
		widened = append(widened, common.value())
	}
	return widened
}

func commonStart(a, b text) text {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	for n > 0 && n < len(a) && !utf8.RuneStart(a[n]) {
		n--
	}
	return a[:n]
}

// textsOf returns each pattern that v may be when it is used as a string.
// Beside a real option, a missing value is taken for a path that the program does not follow.
func textsOf(v value) (texts []text) {
	for _, option := range options(v) {
		t := wildcard
		switch option := option.(type) {
		case text:
			t = option
		case number:
			t = text(option)
		case constant:
			if isNothing(option) || option == no && !includes(v, yes) {
				continue
			}
		}
		if !slices.Contains(texts, t) {
			texts = append(texts, t)
		}
	}
	if texts == nil {
		return []text{wildcard}
	}
	return texts
}

// concat joins values as text.
func concat(parts ...value) (joined value) {
	results := []text{""}
	for _, part := range parts {
		if ending, ok := part.(text); ok && len(results) == 1 {
			results[0] = results[0].plus(ending)
			continue
		}
		endings := textsOf(part)
		if len(results)*len(endings) > maxTexts {
			endings = []text{wildcard}
		}
		longer := make([]text, 0, len(results)*len(endings))
		for _, start := range results {
			for _, ending := range endings {
				longer = append(longer, start.plus(ending))
			}
		}
		results = longer
	}
	for _, result := range results {
		joined = join(joined, result.value())
	}
	return joined
}

// symbols lists the environment variables behind the characters that follow wildcardSymbol.
type symbols []string

// maxVariables is the room that the private-use plane has.
const maxVariables = 0xFFF0

func (s *symbols) variable(name string) text {
	at := slices.Index(*s, name)
	if at < 0 {
		if len(*s) == maxVariables || name == "" || strings.ContainsAny(name, "}\x00") {
			return wildcard
		}
		at, *s = len(*s), append(*s, name)
	}
	return text(wildcardSymbol + 1 + rune(at))
}

func (s symbols) name(r rune) (string, bool) {
	if at := int(r-wildcardSymbol) - 1; at >= 0 && at < len(s) {
		return s[at], true
	}
	return "", false
}

// variableOf returns the name of the variable that v is, with nothing around it.
func (s symbols) variableOf(v value) (string, bool) {
	if t, ok := v.(text); ok && len(t) == len(wildcard) {
		r, _ := utf8.DecodeRuneInString(string(t))
		return s.name(r)
	}
	return "", false
}

func (s symbols) pattern(t text) allowlist.Pattern {
	if t.isLiteral() && !strings.Contains(string(t), "\x00") {
		return allowlist.Literal(string(t))
	}
	parts, start := make([]allowlist.Part, 0, 8), 0
	for at, r := range t {
		part := allowlist.Part{Kind: allowlist.Wildcard}
		if name, ok := s.name(r); ok {
			part = allowlist.Part{Kind: allowlist.Variable, Value: name}
		} else if r == utf8.RuneError {
			part = allowlist.Part{Value: string(r)}
		} else if !isSymbol(r) && r != 0 {
			continue
		}
		_, size := utf8.DecodeRuneInString(string(t[at:]))
		parts, start = append(parts, allowlist.Part{Value: string(t[start:at])}, part), at+size
	}
	parts = append(parts, allowlist.Part{Value: string(t[start:])})
	return allowlist.Join(parts...)
}

func (s *symbols) text(pattern allowlist.Pattern) (result text) {
	for _, part := range pattern.Parts() {
		switch part.Kind {
		case allowlist.Text:
			result += text(part.Value)
		case allowlist.Variable:
			result += s.variable(part.Value)
		case allowlist.Wildcard:
			result += wildcard
		}
	}
	return result
}
