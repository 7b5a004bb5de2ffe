package aws

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/alps-project/alps/agent/internal/payload"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

var s3Scopes = []string{"s3", "s3express", "s3-object-lambda", "s3-outposts"}

// listingParameters are those that SDKs send with an empty value.
var listingParameters = []string{
	"prefix", "delimiter", "marker", "key-marker", "start-after", "continuation-token", "encoding-type",
	"upload-id-marker", "version-id-marker", "part-number-marker", "annotation-prefix", "bucket-region", "versionId",
}

// isS3 reports whether the request is for S3's object API.
func (r *request) isS3() bool {
	if r.Custom && r.signature.service == "" {
		// A form upload, an anonymous call and boto3's default presigned URL have no scope.
		header := r.HTTP.Header
		isRPC := header["X-Amz-Target"] != nil || header["Smithy-Protocol"] != nil || slices.ContainsFunc(r.query, isActionParameter)
		return !isRPC && (r.path != "/" || !r.hasAction())
	}
	if r.Custom {
		return slices.Contains(s3Scopes, r.signature.service) && !r.isS3Control()
	}
	shared := strings.TrimSuffix(r.host.stem, "-fips") == "s3express-control"
	return r.host.servesObjects() && (!shared || !r.isS3Control())
}

// isS3Control tells S3's control plane from the object API, on a host that serves both.
func (r *request) isS3Control() bool {
	return r.HTTP.Header["X-Amz-Account-Id"] != nil && strings.HasPrefix(r.path, "/v20180820/")
}

func (d *Decoder) matchS3(r *request) ([]match, error) {
	if scope := r.signature.service; scope != "" && !slices.Contains(s3Scopes, scope) {
		return nil, errors.New("the request is signed for another service than its host's")
	}
	path, err := r.s3Path()
	if err != nil {
		return nil, err
	}
	service := catalog.Lookup(allowlist.AWS, "s3")
	from := source{request: r, parse: payload.XML, xml: true, hoisted: true}
	if err := checkObjectHeaders(from); err != nil {
		return nil, err
	}
	if name := r.s3OperationByHost(path); name != "" {
		return []match{{service.Operation(name), from}}, nil
	}
	table := d.routes.Of(service, newRouteTable)
	if r.HTTP.Method == http.MethodPost && len(path) == 1 && len(r.query) == 0 {
		return matchFormUpload(r, service, path[0])
	}
	var best ranking
	if best.consider(table, from, path); best.evidence < 0 {
		return nil, nil
	}
	var matches []match
	for _, route := range best.routes {
		if err := checkSubresources(table, route, r.query); err != nil {
			return nil, err
		}
		from.labels = route.labels(path)
		matches = append(matches, match{route.operation, from})
	}
	return matches, nil
}

// s3OperationByHost names the operations whose routes alone do not tell them from others.
func (r *request) s3OperationByHost(path []string) string {
	switch method := r.HTTP.Method; {
	case method == http.MethodGet && len(path) == 0 && r.signature.service == "s3express":
		return "ListDirectoryBuckets"
	case method == http.MethodGet && len(path) == 0:
		return "ListBuckets"
	case method == http.MethodPost && r.path == "/WriteGetObjectResponse" && r.signature.service == "s3-object-lambda" &&
		len(r.query) == 0 && r.HTTP.Header["X-Amz-Request-Route"] != nil:
		return "WriteGetObjectResponse"
	}
	return ""
}

// s3Path returns nothing, the bucket, or the bucket and the key, wherever the request puts them.
func (r *request) s3Path() ([]string, error) {
	bucket, err := r.bucketInHost()
	if err != nil {
		return nil, err
	}
	key := strings.TrimPrefix(r.path, "/")
	if bucket == "" {
		if key == "" {
			return nil, nil
		}
		if bucket, key, _ = strings.Cut(key, "/"); bucket == "" || bucket == "." || bucket == ".." || strings.ContainsAny(bucket, "%:") {
			return nil, errors.New("the path does not start with a bucket's name")
		}
	}
	// S3 reads a bare plus in a key as a space, as in a query. SDKs escape both.
	key, err = url.QueryUnescape(key)
	switch r.keyClimbs = climbs(key); {
	case err != nil:
		return nil, errors.New("the path has a bad escape")
	case key == "":
		return []string{bucket}, nil
	}
	return []string{bucket, key}, nil
}

func (r *request) bucketInHost() (string, error) {
	if !r.Custom {
		return r.host.bucket()
	}
	// These are the virtual hosts of emulators. Nothing tells where another store's own name begins.
	if at := strings.LastIndex(r.Host, ".s3."); at >= 0 {
		return r.Host[:at], nil
	}
	if bucket, ok := strings.CutSuffix(r.Host, ".localhost"); ok && bucket != "s3" {
		return bucket, nil
	}
	return "", nil
}

// checkObjectHeaders holds the headers that name another object to the same rules as the path.
func checkObjectHeaders(from source) error {
	for _, name := range []string{"X-Amz-Copy-Source", "X-Amz-Rename-Source"} {
		for _, value := range from.header(name) {
			object, _, _ := strings.Cut(value, "?")
			plain, err := url.PathUnescape(object)
			if err != nil || plain == "" || strings.HasPrefix(strings.TrimLeft(plain, "/"), ".") && name == "X-Amz-Copy-Source" {
				return fmt.Errorf("header %s is empty, starts with a dot segment or has a bad escape", name)
			}
			from.keyClimbs = from.keyClimbs || climbs(plain)
		}
	}
	return nil
}

// checkSubresources refuses a query from which S3 could choose another operation than the route's.
func checkSubresources(table *routeTable, chosen *route, query payload.Form) error {
	for _, pair := range query {
		selector, known := table.selectors[strings.ToLower(pair.Name)]
		switch {
		case !known:
			if pair.Value == "" && !isPlainParameter(pair) {
				return errors.New("the query has a sub-resource that the catalog does not know")
			}
		case chosen.selectedBy(selector), selector == "partNumber" && readsObject(chosen.operation):
			if _, err := query.Get(selector); err != nil {
				return fmt.Errorf("parameter %s: %w", selector, err)
			}
		default:
			return fmt.Errorf("the sub-resource %s does not belong to %s", selector, chosen.operation.Name)
		}
	}
	return nil
}

// isPlainParameter reports whether a parameter with no value is known not to be a sub-resource. Digits defeat caches.
func isPlainParameter(pair payload.Pair) bool {
	return slices.Contains(listingParameters, pair.Name) || isSigningParameter(pair) ||
		strings.HasPrefix(pair.Name, "response-") || isDigits(pair.Name)
}

func readsObject(operation *catalog.Operation) bool {
	return operation.Name == "GetObject" || operation.Name == "HeadObject"
}
