//go:build go1.21

package alpshooks

import (
	"reflect"
	"strings"
)

// The texts in a rule are taken apart once, when its operation is first called.

// scope is where a rule's paths start.
type scope struct {
	request reflect.Value
	member
	groups map[string]string
}

// path is steps with dots between them, or else the name of a match's group.
type path struct {
	steps []step
	group string
}

func newPath(text string) path {
	if group, isGroup := strings.CutPrefix(text, "#"); isGroup {
		return path{group: group}
	}
	names := strings.Split(text, ".")
	steps := make([]step, len(names))
	for i, name := range names {
		steps[i].name = name
	}
	return path{steps: steps}
}

func (p *path) UnmarshalText(text []byte) error {
	*p = newPath(string(text))
	return nil
}

func (p *path) follow(at *scope) reflect.Value {
	value := at.value
	for i := range p.steps {
		switch next := &p.steps[i]; next.name {
		case "@":
		case "@key":
			value = at.key
		case "$":
			value = at.request
		default:
			value = next.field(value)
		}
	}
	return value
}

// each returns the values at a path in which * is every member of a list or map.
func (p *path) each(request reflect.Value) []member {
	found := []member{{value: request}}
	for i := range p.steps {
		var next []member
		for _, m := range found {
			if p.steps[i].name == "*" {
				next = appendMembers(next, m.value)
			} else {
				next = append(next, member{m.key, p.steps[i].field(m.value)})
			}
		}
		found = next
	}
	return found
}

// paths are tried in order.
type paths []path

func newPaths(text string) (all paths) {
	if text == "*" {
		return nil
	}
	for _, one := range strings.Split(text, "|") {
		all = append(all, newPath(one))
	}
	return all
}

func (all *paths) UnmarshalText(text []byte) error {
	*all = newPaths(string(text))
	return nil
}

func (all paths) read(at *scope) (text string) {
	for i := 0; i < len(all) && text == ""; i++ {
		if all[i].steps == nil {
			text = at.groups[all[i].group]
		} else {
			text = textOf(all[i].follow(at))
		}
	}
	return text
}

type condition struct {
	paths    paths
	wanted   string
	compares bool
}

func (c *condition) UnmarshalText(text []byte) error {
	left, wanted, compares := strings.Cut(string(text), "=")
	*c = condition{newPaths(left), wanted, compares}
	return nil
}

func (c *condition) holds(at *scope) bool {
	if c.compares {
		return strings.EqualFold(c.paths.read(at), c.wanted)
	}
	for i := range c.paths {
		if c.paths[i].steps == nil {
			continue
		}
		if value := c.paths[i].follow(at); value.IsValid() && (value.Kind() != reflect.String || value.Len() > 0) {
			return true
		}
	}
	return false
}

// template is text with {path} in it.
type template struct {
	start  string
	pieces []piece
}

type piece struct {
	paths paths
	after string
}

func (t *template) UnmarshalText(text []byte) error {
	parts := strings.Split(string(text), "{")
	*t = template{start: parts[0]}
	for _, part := range parts[1:] {
		inside, after, _ := strings.Cut(part, "}")
		t.pieces = append(t.pieces, piece{newPaths(inside), after})
	}
	return nil
}

// onlyName returns nothing unless the template is one parameter at the top, and no more.
func (t *template) onlyName() string {
	if t.start != "" || len(t.pieces) != 1 || t.pieces[0].after != "" || len(t.pieces[0].paths) != 1 || len(t.pieces[0].paths[0].steps) != 1 {
		return ""
	}
	return t.pieces[0].paths[0].steps[0].name
}

// fill gives nothing unless each of the template's paths has a text.
func (t *template) fill(at *scope) string {
	text := t.start
	for i := range t.pieces {
		reading := t.pieces[i].paths.read(at)
		if reading == "" {
			return ""
		}
		if text == "" && t.pieces[i].after == "" {
			text = reading
		} else {
			text += reading + t.pieces[i].after
		}
	}
	return text
}
