//go:build go1.21

package alpshooks

import (
	"net/http"
	"slices"
	"strings"
)

// requestPrecedent is a precedent for a request that differs only in its last segment, which must be a plain name.
// The policy says which routes are like that.
type requestPrecedent struct {
	vendor, method, host, folder, query string
	headers                             []headerReading
	start                               string
	words                               []string
}

type headerReading struct {
	name, text string
	given      bool
}

func (p *policy) coversRequest(vendor string, r *http.Request) bool {
	path := pathOf(vendor, r.URL)
	for i := range p.requests.places {
		precedent := p.requests.places[i].Load()
		if precedent == nil {
			break
		}
		if precedent.vendor == vendor && precedent.matches(r, path) {
			return true
		}
	}
	return false
}

func (p *requestPrecedent) matches(r *http.Request, path string) bool {
	name, ok := strings.CutPrefix(path, p.folder)
	return ok && r.Method == p.method && r.URL.RawQuery == p.query && r.URL.Host == p.host &&
		p.isPlain(name) && strings.HasPrefix(unescaped(name), p.start) && p.hasHeaders(r.Header)
}

func (p *requestPrecedent) isPlain(name string) bool {
	for i := 0; i < len(name); i++ {
		switch c := name[i]; {
		case 'a' <= c && c <= 'z', 'A' <= c && c <= 'Z', '0' <= c && c <= '9', c == '_', c == '-', c == '.', c == '~':
		case c != '%' || p.vendor != "gcp":
			return false
		}
	}
	return name != "" && !slices.ContainsFunc(p.words, func(word string) bool { return len(word) == len(name) && strings.EqualFold(word, name) })
}

func (p *requestPrecedent) hasHeaders(header http.Header) bool {
	for _, reading := range p.headers {
		if text, given := headerValue(header, reading.name); text != reading.text || given != reading.given {
			return false
		}
	}
	return true
}

// keepRequest keeps the request if it is allowed and can be one. It returns the call.
func (p *policy) keepRequest(r *httpRequest, c call) call {
	if !r.endsInName || r.isUnique || !c.known {
		return c
	}
	cut := strings.LastIndexByte(r.path, '/') + 1
	made := requestPrecedent{r.vendor, r.method, r.authority, r.path[:cut], r.query, r.readings, "", p.Rules.Words[r.vendor]}
	// A first segment may be more than a name, and a broken escape leaves all of a field undecoded.
	if cut <= 1 || strings.Contains(made.folder, "%") || !made.isPlain(r.path[cut:]) {
		return c
	}
	if start, ok := p.openStart(&c, unescaped(r.path[cut:])); ok {
		kept := made
		kept.start = start
		p.requests.add(&kept)
	}
	return c
}
