package allowlist

import (
	"fmt"
	"strings"
)

// Pattern is literal text, ${VARIABLE} and *, which matches any text, "/" included.
// A backslash makes the next character literal.
type Pattern string

// Any matches every name.
const Any Pattern = "*"

// wildcard stands for * in bound text, where a real asterisk is literal.
// No environment variable can hold it.
const wildcard = "\x00"

// PartKind tells the three kinds of [Part] apart.
type PartKind uint8

// The kinds of part.
const (
	Text PartKind = iota
	Variable
	Wildcard
)

// Part is one piece of a pattern. Value is the unescaped text or the variable's name.
type Part struct {
	Kind  PartKind
	Value string
}

var escaper = strings.NewReplacer(`\`, `\\`, `*`, `\*`, `${`, `\${`)

// Literal returns the pattern that matches only text.
func Literal(text string) Pattern {
	if !strings.ContainsAny(text, `\*$`) {
		return Pattern(text)
	}
	return Pattern(escaper.Replace(text))
}

// Join returns the canonical pattern made of parts.
func Join(parts ...Part) Pattern {
	var out, text strings.Builder
	afterWildcard := false
	flush := func() {
		out.WriteString(string(Literal(text.String())))
		text.Reset()
	}
	for _, part := range parts {
		switch {
		case part.Kind == Text && part.Value == "", part.Kind == Wildcard && afterWildcard:
			continue
		case part.Kind == Text:
			text.WriteString(part.Value)
		case part.Kind == Variable:
			flush()
			out.WriteString("${" + part.Value + "}")
		default:
			flush()
			out.WriteByte('*')
		}
		afterWildcard = part.Kind == Wildcard
	}
	flush()
	return Pattern(out.String())
}

// Parts splits the pattern. What [Pattern.Validate] would refuse is read as text.
func (p Pattern) Parts() []Part {
	parts, _ := p.parse()
	return parts
}

// Validate reports a dangling backslash, a NUL, or an unclosed or empty variable.
func (p Pattern) Validate() error {
	if _, fault := p.parse(); fault != "" {
		return fmt.Errorf("pattern %q has %s", string(p), fault)
	}
	return nil
}

func (p Pattern) parse() (parts []Part, fault string) {
	if strings.Contains(string(p), wildcard) {
		fault = "a NUL character"
	}
	// The text of the current part is what was unescaped and then p[start:at].
	var unescaped []byte
	start := 0
	flush := func(at int) {
		text := string(p[start:at])
		if unescaped != nil {
			text, unescaped = string(unescaped)+text, nil
		}
		if text != "" {
			parts = append(parts, Part{Text, text})
		}
	}
	for at := 0; at < len(p); at++ {
		switch rest := string(p[at:]); {
		case rest == `\`:
			fault = "a backslash at its end"
		case rest[0] == '\\':
			unescaped, start = append(unescaped, p[start:at]...), at+1
			at++
		case rest[0] == '*':
			flush(at)
			parts, start = append(parts, Part{Kind: Wildcard}), at+1
		case strings.HasPrefix(rest, "${"):
			end := strings.IndexByte(rest, '}')
			if end <= len("${") {
				fault = "an unclosed or empty ${…}"
				break
			}
			flush(at)
			at += end
			parts, start = append(parts, Part{Variable, rest[len("${"):end]}), at+1
		}
	}
	flush(len(p))
	return parts, fault
}

// Expand replaces each variable that lookup knows by its value, as literal text.
// It returns the names of the others, which stay in the pattern. A nil lookup knows none.
// An empty value is a value: it may be an optional prefix.
func (p Pattern) Expand(lookup func(name string) (string, bool)) (expanded Pattern, unset []string) {
	parts := p.Parts()
	for i, part := range parts {
		if part.Kind != Variable {
			continue
		}
		value, known := "", false
		if lookup != nil {
			value, known = lookup(part.Value)
		}
		if known && !strings.Contains(value, wildcard) {
			parts[i] = Part{Text, value}
		} else {
			unset = append(unset, part.Value)
		}
	}
	return Join(parts...), unset
}

// Covers reports whether p matches every name that other matches, whatever
// values the variables take. It may say no where only certain values would make it so.
func (p Pattern) Covers(other Pattern) bool {
	// Variables and other's wildcards become single characters, so that only
	// the same variable, or a wildcard of p, can match them.
	var symbols symbolTable
	return newGlob(symbols.hide(p, wildcard)).matches(symbols.hide(other, string(symbols.of(Part{Kind: Wildcard}))))
}
