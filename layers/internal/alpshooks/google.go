//go:build go1.21

package alpshooks

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
)

const (
	googleDomain = ".googleapis.com"
	// Past these sizes a body is judged by its start. An upload has its metadata there.
	maxBody, maxMetadata = 32 << 20, 1 << 20
)

// googleTransport checks the requests of one of Google's clients.
type googleTransport struct{ next http.RoundTripper }

func (t googleTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	if process.policy().coversRequest("gcp", r) {
		return t.next.RoundTrip(r)
	}
	return t.readAndSend(r)
}

func (t googleTransport) readAndSend(r *http.Request) (*http.Response, error) {
	var once sync.Once
	var start []byte
	request := requestOf("gcp", r, func() []byte {
		once.Do(func() { r, start = peek(r) })
		return start
	})
	message := process.refusal(func(p *policy) call { return p.keepRequest(request, p.readGoogleRequest(request)) }, false)
	if message == "" {
		return t.next.RoundTrip(r)
	}
	if r.Body != nil {
		_ = r.Body.Close()
	}
	type object = map[string]any
	body, err := json.Marshal(object{"error": object{
		"code": http.StatusForbidden, "message": message, "status": "PERMISSION_DENIED",
		"errors": []object{{"message": message, "domain": "global", "reason": "forbidden"}},
	}})
	return deniedResponse(r, http.StatusForbidden, "application/json", body), err
}

// peek returns the start of a request's body, and a copy of the request that still has all of it.
func peek(r *http.Request) (*http.Request, []byte) {
	if r.Body == nil || r.Body == http.NoBody {
		return r, nil
	}
	limit := int64(maxBody)
	if strings.Contains(r.URL.RawQuery, "uploadType=multipart") {
		limit = maxMetadata
	}
	// A body that fails will fail again when it is sent.
	start, _ := io.ReadAll(io.LimitReader(r.Body, limit))
	whole := *r
	whole.Body = struct {
		io.Reader
		io.Closer
	}{io.MultiReader(bytes.NewReader(start), r.Body), r.Body}
	return &whole, start
}

func (p *policy) readGoogleRequest(r *httpRequest) call {
	api, services := p.googleAddress(r)
	c := call{Vendor: "gcp", Service: api, Operation: r.method}
	isUpload := strings.HasPrefix(strings.TrimPrefix(r.path, "/resumable"), "/upload/")
	switch {
	// An upload was checked when it began. Firebase fetches public keys by itself.
	case isUpload && r.has("?upload_id"), api == "identitytoolkit" && strings.HasSuffix(r.path, "ublicKeys"):
		c.known = true
		return c
	case r.method == http.MethodPost && (r.path == "/batch" || strings.HasPrefix(r.path, "/batch/")):
		return readBatch(api, r, p.readGoogleRequest)
	case len(services) > 0 || api == "":
		path := r.path
		if bucket, ok := strings.CutSuffix(r.host, ".storage"+googleDomain); ok {
			path = "/" + bucket + path
		}
		c = p.readRequest(api, services, r, path)
	}
	c.known = c.known || p.allowsUncatalogued(api)
	return c
}

// googleAddress returns the API's name and the services that it has. A host that is not Google's tells neither.
func (p *policy) googleAddress(r *httpRequest) (api string, services []string) {
	name, ok := strings.CutSuffix(r.host, googleDomain)
	if !ok {
		return "", nil
	}
	for rest := r.path; rest != "" && slices.Contains([]string{"www", "", "upload", "download", "resumable", "batch", "language"}, name); {
		name, rest, _ = strings.Cut(rest, "/")
		// Even the last segment may name the API.
		r.isUnique = true
	}
	// The rest is a region, or the name of a private endpoint.
	for rest := name; rest != ""; {
		at := strings.LastIndexAny(rest, ".-")
		if services = p.hosted("gcp", rest[at+1:]); len(services) > 0 {
			return rest[at+1:], services
		}
		rest = rest[:max(at, 0)]
	}
	api, _, _ = strings.Cut(name, ".")
	return api[strings.LastIndex(api, "-")+1:], nil
}

func (p *policy) allowsUncatalogued(api string) bool {
	return slices.Contains(p.Rules.Uncatalogued, api) || slices.Contains(p.Rules.Uncatalogued, "*")
}

// readGoogleMessage takes a method such as /google.pubsub.v1.Publisher/Publish.
func (p *policy) readGoogleMessage(method string, message any, later bool) call {
	api, operation, _ := strings.Cut(method[1:], "/")
	c := p.message("gcp", firstOf(p.Rules.APIs[api], api), operation, message, later)
	c.known = c.known || slices.ContainsFunc(strings.Split(api, "."), func(word string) bool {
		return p.allowsUncatalogued(word) || p.allowsUncatalogued("cloud"+word)
	})
	return c
}
