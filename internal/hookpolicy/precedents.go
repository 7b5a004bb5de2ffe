package hookpolicy

import (
	"slices"
	"strings"
	"unicode"

	"github.com/alps-project/alps/pkg/catalog"
)

// The hooks let a request go without reading it if it differs from an allowed one only in the last segment of its
// path, and the allowlist leaves that part of the name open. This file finds the routes and names for which that is safe.

// endsInName reports whether the route's last segment counts only as the end of an entity, and its body not at all.
func (r *route) endsInName(template string, rules []catalog.Rule) bool {
	if !strings.HasSuffix(template, "}") || !strings.HasSuffix(r.lastSegment, "*") {
		return false
	}
	for _, place := range r.Inputs {
		if place[0] == '.' {
			return false
		}
	}
	field, isUsed := r.Fields[len(r.Fields)-1], false
	for _, rule := range rules {
		others := slices.Concat(rule.When, rule.Unless, []string{rule.Each, rule.From, rule.Resource})
		if rule.Entity == "{"+field+"}" && rule.Each == "" {
			isUsed = true
		} else {
			others = append(others, rule.Entity)
		}
		if strings.Contains(rule.Each, "*") || slices.Contains(namesIn(strings.Join(others, " ")), field) {
			return false
		}
	}
	return isUsed && !strings.Contains(field, ".")
}

func namesIn(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
}

// lastSegmentOf gives the pattern of a template's last segment. A final "/**" also matches nothing, so it is the one before.
func lastSegmentOf(template string) string {
	var pattern strings.Builder
	for _, part := range templatePart().FindAllStringSubmatch(template, -1) {
		switch {
		case part[1] == "":
			pattern.WriteString(strings.TrimSuffix(part[0], "/**"))
		case part[2] == "":
			pattern.WriteString("*")
		default:
			pattern.WriteString(strings.TrimSuffix(part[2], "/**"))
		}
	}
	whole := strings.TrimRight(pattern.String(), "/")
	return whole[strings.LastIndex(whole, "/")+1:]
}

// routeWords lists, in lower case, the last segments that choose a route. A name that is one of them is read in full.
// So is one with a colon or a bracket, which every segment has that mixes text with a wildcard.
func routeWords(routes []route) []string {
	words := []string{}
	for _, r := range routes {
		if r.lastSegment != "" && !strings.Contains(r.lastSegment, "*") {
			words = append(words, strings.ToLower(r.lastSegment))
		}
	}
	slices.Sort(words)
	return slices.Compact(words)
}
