package aws

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/alps-project/alps/agent/internal/payload"
	"github.com/alps-project/alps/pkg/catalog"
)

var errDotSegment = errors.New("the path has a dot segment")

// matchREST reads the rest-json and rest-xml protocols, in which the method and path name the operation.
func (d *Decoder) matchREST(r *request, services []*catalog.Service) ([]match, error) {
	path, err := splitPath(r.path)
	if err != nil {
		return nil, err
	}
	var best ranking
	for _, service := range services {
		// S3's object API has routes that fit every path, and is chosen by its host alone.
		if speaks(service, restJSON, restXML) && service.Name != "s3" {
			best.consider(d.routes.Of(service, newRouteTable), source{request: r}, path)
		}
	}
	var matches []match
	for _, route := range best.routes {
		for _, pair := range route.query {
			if _, err := r.query.Get(pair.Name); err != nil {
				return nil, fmt.Errorf("parameter %s: %w", pair.Name, err)
			}
		}
		from := source{request: r, labels: route.labels(path), parse: payload.JSON}
		if speaks(route.operation.Service, restXML) {
			from.parse, from.xml = payload.XML, true
		}
		matches = append(matches, match{route.operation, from})
	}
	return matches, nil
}

// ranking keeps the most specific routes that fit a request.
type ranking struct {
	routes   []*route
	evidence int
}

func (b *ranking) consider(table *routeTable, from source, path []string) {
	for _, candidate := range table.byMethod[from.HTTP.Method] {
		if !candidate.walk(path, nil) || !candidate.fitsQuery(from.query) {
			continue
		}
		evidence, order := candidate.evidence(from), 1
		if len(b.routes) > 0 {
			order = cmp.Or(bytes.Compare(candidate.kinds, b.routes[0].kinds), cmp.Compare(evidence, b.evidence))
		}
		if order > 0 {
			b.routes, b.evidence = b.routes[:0], evidence
		}
		if order >= 0 {
			b.routes = append(b.routes, candidate)
		}
	}
}

// splitPath returns a path's segments, unescaped. Models have gained and lost a last slash, so that does not count.
func splitPath(path string) ([]string, error) {
	if path == "/" {
		return nil, nil
	}
	segments := strings.Split(strings.TrimSuffix(strings.TrimPrefix(path, "/"), "/"), "/")
	for i, segment := range segments {
		plain, err := url.PathUnescape(segment)
		switch {
		case err != nil:
			return nil, errors.New("the path has a bad escape")
		case plain == "." || climbs(plain):
			return nil, errDotSegment
		case escapesNeedlessly(segment):
			return nil, errors.New("the path has an escaped letter or digit")
		}
		segments[i] = plain
	}
	return segments, nil
}

// climbs reports whether an unescaped path has a ".." segment.
func climbs(path string) bool {
	for segment := range strings.SplitSeq(path, "/") {
		if segment == ".." {
			return true
		}
	}
	return false
}

// escapesNeedlessly finds what no SDK escapes. Whether it matches a literal depends on when a server unescapes.
func escapesNeedlessly(segment string) bool {
	for {
		at := strings.IndexByte(segment, '%')
		if at < 0 || at+3 > len(segment) {
			return false
		}
		plain, _ := url.PathUnescape(segment[at : at+3])
		if plain = strings.ToLower(plain); isDigits(plain) || "a" <= plain && plain <= "z" {
			return true
		}
		segment = segment[at+3:]
	}
}
