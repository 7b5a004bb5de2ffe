//go:build go1.21

package alpshooks

import (
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
)

// precedent is an allowed request. One that differs only in its last segment, a plain name of which
// the allowlist fixes no more than the start, needs no reading. The policy says which routes are like that.
type precedent struct {
	vendor, method, host, folder, query string
	headers                             []headerReading
	start                               string
	words                               []string
}

type headerReading struct {
	name, text string
	given      bool
}

// precedents keeps the latest few.
type precedents struct {
	latest [8]atomic.Pointer[precedent]
	count  atomic.Uint32
}

func (all *precedents) cover(vendor string, r *http.Request) bool {
	path := pathOf(vendor, r.URL)
	for i := range all.latest {
		p := all.latest[i].Load()
		if p == nil {
			break
		}
		name, ok := strings.CutPrefix(path, p.folder)
		if ok && r.Method == p.method && r.URL.RawQuery == p.query && r.URL.Host == p.host && vendor == p.vendor &&
			p.isPlain(name) && strings.HasPrefix(unescaped(name), p.start) && p.hasHeaders(r.Header) {
			return true
		}
	}
	return false
}

func (p *precedent) isPlain(name string) bool {
	for i := 0; i < len(name); i++ {
		switch c := name[i]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', '0' <= c && c <= '9', c == '_', c == '-', c == '.', c == '~':
		case c != '%' || p.vendor != "gcp":
			return false
		}
	}
	return name != "" && !slices.ContainsFunc(p.words, func(word string) bool { return len(word) == len(name) && strings.EqualFold(word, name) })
}

func (p *precedent) hasHeaders(header http.Header) bool {
	for _, reading := range p.headers {
		if text, given := headerValue(header, reading.name); text != reading.text || given != reading.given {
			return false
		}
	}
	return true
}

// setPrecedent keeps the request if it is allowed and can be one. It returns the call.
func (p *policy) setPrecedent(r *httpRequest, c call) call {
	if !r.endsInName || r.isUnique || !c.known {
		return c
	}
	cut := strings.LastIndexByte(r.path, '/') + 1
	made := precedent{r.vendor, r.method, r.authority, r.path[:cut], r.query, r.readings, "", p.Rules.Words[r.vendor]}
	// A first segment may be more than a name, and a broken escape leaves all of a field undecoded.
	if cut <= 1 || strings.Contains(made.folder, "%") || !made.isPlain(r.path[cut:]) {
		return c
	}
	name := unescaped(r.path[cut:])
	for i := range c.Needs {
		stem, hasName := strings.CutSuffix(c.Needs[i].Entity, name)
		start, isOpen := p.decider().openStart(c.Vendor, &c.Needs[i])
		if !isOpen && (hasName || p.decider().decide(c.Vendor, &c.Needs[i]) != granted) {
			return c
		}
		if hasName && len(start)-len(stem) > len(made.start) {
			made.start = start[len(stem):]
		}
	}
	kept := made
	p.precedents.latest[int(p.precedents.count.Add(1)-1)%len(p.precedents.latest)].Store(&kept)
	return c
}
