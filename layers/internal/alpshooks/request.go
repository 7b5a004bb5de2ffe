//go:build go1.21

package alpshooks

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// httpRequest is a request as the routes see it.
type httpRequest struct {
	// path is still percent-encoded for Google, and decoded for Azure.
	vendor, method, host, path, query string
	header                            http.Header
	// body is called only if the rules read it.
	body func() []byte

	// The rest is for precedents. isUnique marks a request that must not be one.
	authority            string
	readings             []headerReading
	endsInName, isUnique bool
}

func requestOf(vendor string, r *http.Request, body func() []byte) *httpRequest {
	return &httpRequest{
		vendor: vendor, method: firstOf(r.Method, http.MethodGet), host: strings.ToLower(r.URL.Hostname()), authority: r.URL.Host,
		path: pathOf(vendor, r.URL), query: r.URL.RawQuery, header: r.Header, body: body,
	}
}

func pathOf(vendor string, target *url.URL) string {
	if vendor == "gcp" {
		return target.EscapedPath()
	}
	return target.Path
}

func headerValue(header http.Header, name string) (text string, given bool) {
	if values := header[name]; len(values) > 0 {
		return values[0], true
	}
	// Azure's libraries leave the names of headers in any case.
	for spelling, values := range header {
		if len(values) > 0 && strings.EqualFold(spelling, name) {
			return values[0], true
		}
	}
	return "", false
}

// value reads a header, or "?name" in the query.
func (r *httpRequest) value(place string) (text string, given bool) {
	if place[0] != '?' {
		text, given = headerValue(r.header, place)
		r.readings = append(r.readings, headerReading{place, text, given})
		return text, given
	}
	for pair, rest := "", r.query; strings.Contains(rest, place[1:]); {
		pair, rest, _ = strings.Cut(rest, "&")
		if name, value, _ := strings.Cut(pair, "="); name == place[1:] {
			text, _ = url.QueryUnescape(value)
			return text, true
		}
	}
	return "", false
}

func (r *httpRequest) has(place string) bool {
	_, given := r.value(place)
	return given
}

var (
	uploadMetadata = newExpression(`(?s)^\s*--.*?\r?\n\r?\n(.*?)\r?\n--`)
	batchPart      = newExpression(`(?ms)^([A-Z]+) (\S+) HTTP/1\.1\r?\n((?:[^\r\n]+\r?\n)*)(.*?)^--`)
)

// json fails unless the body is JSON, or empty, or an upload whose query says all that the rules ask.
func (r *httpRequest) json() (decoded any, err error) {
	upload, _ := r.value("?uploadType")
	if upload == "media" || upload != "" && r.has("?name") {
		return nil, nil
	}
	text := r.body()
	if upload == "multipart" {
		if first := uploadMetadata.compiled().FindSubmatch(text); first != nil {
			text = first[1]
		}
	}
	if len(bytes.TrimSpace(text)) > 0 {
		err = json.Unmarshal(text, &decoded)
	}
	return decoded, err
}

// parts returns the requests in a batch.
func (r *httpRequest) parts() (parts []*httpRequest) {
	for _, match := range batchPart.compiled().FindAllStringSubmatch(string(r.body()), -1) {
		target, err := url.Parse(match[2])
		if err != nil {
			return nil
		}
		header, body := http.Header{}, []byte(match[4])
		for _, line := range strings.Split(match[3], "\n") {
			name, value, _ := strings.Cut(line, ":")
			header[name] = []string{strings.TrimSpace(value)}
		}
		target.Host = r.host
		parts = append(parts, requestOf(r.vendor, &http.Request{Method: match[1], URL: target, Header: header}, func() []byte { return body }))
	}
	return parts
}

// deniedResponse lets an SDK make its usual permission error.
func deniedResponse(r *http.Request, status int, contentType string, body []byte) *http.Response {
	return &http.Response{
		Status: strconv.Itoa(status) + " " + http.StatusText(status), StatusCode: status, Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1,
		Header: http.Header{"Content-Type": {contentType}}, Body: io.NopCloser(bytes.NewReader(body)), ContentLength: int64(len(body)), Request: r,
	}
}
