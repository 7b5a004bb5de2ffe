package gcp

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/alps-project/alps/agent/internal/wire"
	"github.com/alps-project/alps/pkg/allowlist"
	"github.com/alps-project/alps/pkg/catalog"
)

// parse reads "METHOD URL", header lines, an empty line and a body. A host that is not Google's is a custom one.
func parse(text string) (*wire.Request, error) {
	head, content, _ := strings.Cut(text, "\n\n")
	line, headers, _ := strings.Cut(head, "\n")
	r, err := http.ReadRequest(bufio.NewReader(strings.NewReader(line + " HTTP/1.1\n" + headers + "\n\n")))
	if err != nil {
		return nil, err
	}
	r.Body, r.ContentLength = io.NopCloser(strings.NewReader(content)), int64(len(content))
	own := slices.ContainsFunc(wire.Suffixes[allowlist.GCP], func(domain string) bool { return wire.Under(r.Host, domain) })
	return &wire.Request{HTTP: r, Host: r.Host, Custom: !own}, nil
}

var decoder = New()

func decode(t *testing.T, text string) (wire.Call, error) {
	t.Helper()
	r, err := parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return decoder.Decode(r)
}

func describe(needs []allowlist.Need) string {
	var lines []string
	for _, need := range needs {
		lines = append(lines, strings.TrimSpace(need.Action+" "+need.Resource+" "+need.Entity))
	}
	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), "; ")
}

func outcome(call wire.Call) string {
	switch {
	case call.Foreign:
		return "foreign"
	case call.Exempt:
		return "exempt"
	}
	return describe(call.Needs)
}

const (
	gcs       = "https://storage.googleapis.com"
	documents = "projects/p/databases/(default)/documents"
	token     = "\nAuthorization: Bearer t"
	related   = "\nContent-Type: multipart/related; boundary=B\n\n"
	batch     = "POST " + gcs + "/batch/storage/v1\nContent-Type: multipart/mixed; boundary=\"B\"\n\n"
	part      = "--B\r\nContent-Type: application/http\r\n\r\n"
)

func upload(metadata string) string {
	return "--B\r\nContent-Type: application/json\r\n\r\n" + metadata + "\r\n--B\r\n\r\ndata\r\n--B--"
}

func jwt(issuer string) string {
	return "e30." + base64.RawURLEncoding.EncodeToString([]byte(`{"iss":"`+issuer+`"}`)) + ".c2ln"
}

var legitimate = [][2]string{
	{"GET " + gcs + "/download/storage/v1/b/b/o/in%2Fa%20b+c:d?alt=media", "storage.objects.get b in/a b+c:d"},
	{"GET " + gcs + "/storage/v1/b/b/o?prefix=in%2F", "storage.objects.list b in/"},
	{"GET https://www.googleapis.com/storage/v1/b/b", "storage.buckets.get b"},
	{"GET https://storage.europe-west3.rep.googleapis.com/storage/v1/b/b", "storage.buckets.get b"},
	{"GET http://localhost/b/b/o/x", "storage.objects.get b x"},
	{"GET " + gcs + "/b/in//a%2Fb/", "storage.objects.get b in//a/b/"},
	{"GET https://my.pubsub.storage.googleapis.com/a/b", "storage.objects.get my.pubsub a/b"},
	{"GET https://b.storage.googleapis.com/?prefix=a", "storage.objects.list b a"},
	{"PUT " + gcs + "/b/x\nX-Amz-Copy-Source: c/y", "storage.objects.create b x; storage.objects.get c y"},
	{"DELETE " + gcs + "/b/x?uploadId=1", "storage.multipartUploads.abort b x"},
	{"POST " + gcs + "/storage/v1/b/b/o/x/rewriteTo/b/c/o/y", "storage.objects.create c y; storage.objects.get b x"},
	{"POST " + gcs + "/storage/v1/b/b/o/x/compose\n\n" + `{"sourceObjects":[{"name":"y"}]}`, "storage.objects.create b x; storage.objects.get b y"},
	{"PATCH " + gcs + "/storage/v1/b/b/o/x\n\n" + `{"acl":[{"entity":"allUsers"}]}`, "storage.objects.setIamPolicy b x; storage.objects.update b x"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=media&name=x\nContent-Encoding: gzip\n\n{", "storage.objects.create b x"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=multipart" + related + upload(`{"name":"x"}`), "storage.objects.create b x"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=resumable\n\n" + `{"name":"x"}`, "storage.objects.create b x"},
	{"PUT " + gcs + "/upload/storage/v1/b/b/o?uploadType=resumable&upload_id=1&name=x\n\ndata", "storage.objects.create b x"},
	{"PUT " + gcs + "/upload/storage/v1/b/b/o?uploadType=resumable&upload_id=1\n\ndata", "exempt"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=multipart&upload_id=1" + related + upload(`{"name":"x"}`), "storage.objects.create b x"},
	{
		batch + part + "DELETE " + gcs + "/storage/v1/b/b/o/x HTTP/1.1\r\n\r\n" + part + "PATCH /storage/v1/b/c/o/y\r\nContent-Length: 2\r\n\r\n{}\r\n--B--\r\n",
		"storage.objects.delete b x; storage.objects.update c y",
	},

	{"POST https://pubsub.googleapis.com/v1/projects/p/topics/t:publish?$alt=json%3Benum-encoding=int\n\n{}", "pubsub.topics.publish t"},
	{"GET https://secretmanager.googleapis.com/v1/projects/p/secrets/s:getIamPolicy", "secretmanager.secrets.getIamPolicy s"},
	{"POST https://secretmanager.googleapis.com/v1/projects/p/secrets?secret_id=s\n\n{}", "secretmanager.secrets.create s"},
	{"GET https://firestore.googleapis.com/v1/" + documents + "/a/1", "datastore.entities.get a 1"},
	{"GET https://firestore.googleapis.com/v1/" + documents + "/a/1/b", "datastore.entities.get a 1/b; datastore.entities.list a 1/b"},
	{
		"POST https://firestore.googleapis.com/v1/" + documents + ":commit\n\n" +
			`{"writes":[{"update":{"name":"` + documents + `/a/1"},"current_document":{"exists":false}},{"delete":"` + documents + `/b/2"}]}`,
		"datastore.entities.create a 1; datastore.entities.delete b 2",
	},
	{
		"POST https://bigquery.googleapis.com/bigquery/v2/projects/p/jobs\n\n" + `{"configuration":{"query":{"query":"SELECT 1 FROM d.t"}}}`,
		"bigquery.jobs.create; bigquery.tables.getData t",
	},
	{
		"POST https://bigquery.googleapis.com/upload/bigquery/v2/projects/p/jobs?uploadType=multipart" + related +
			upload(`{"configuration":{"load":{"createDisposition":"CREATE_NEVER","destinationTable":{"projectId":"p","datasetId":"d","tableId":"t"}}}}`),
		"bigquery.jobs.create; bigquery.tables.updateData t",
	},
	{"POST https://us-east1-aiplatform.googleapis.com/v1/projects/p/locations/l/publishers/google/models/m:generateContent", "aiplatform.endpoints.predict m"},

	{"POST https://us-east1-p.cloudfunctions.net/f/x" + token, "cloudfunctions.functions.invoke f; run.routes.invoke f"},
	{"GET https://api-abc-uc.a.run.app/\nAuthorization: bearer " + jwt("https://accounts.google.com"), "run.routes.invoke api"},
	{"GET https://api-123.us-east1.run.app/\nX-Serverless-Authorization: Bearer t", "run.routes.invoke api"},
	{"GET https://api-abc-uc.a.run.app/\nAuthorization: Bearer " + jwt("https://securetoken.google.com/p"), "foreign"},
	{"GET https://us-east1-p.cloudfunctions.net/f", "foreign"},

	{"POST https://oauth2.googleapis.com/token", "exempt"},
	{"POST https://www.googleapis.com/oauth2/v4/token", "exempt"},
	{"GET https://www.googleapis.com/robot/v1/metadata/x509/a@example.com", "exempt"},
	{"GET https://sqladmin.googleapis.com/$discovery/rest?version=v1", "exempt"},
	{"POST https://iamcredentials.googleapis.com/v1/projects/-/serviceAccounts/a@example.com:generateAccessToken", "exempt"},
	{"POST https://www.googleapis.com/upload/drive/v3/files" + token, "foreign"},
	{"POST https://identitytoolkit.googleapis.com/v1/accounts:signInWithPassword?key=k", "foreign"},
	{"GET https://weather.googleapis.com/v1/forecast?key=k", "foreign"},
	{"GET https://www.googleapis.com/urlshortener/v1/url?key=k", "foreign"},
	{"GET https://www.googleapis.com/storage/v1/b/b?key=k", "storage.buckets.get b"},
	{"GET " + gcs + "/b/x?key=k", "storage.objects.get b x"},

	{"GET https://composer.googleapis.com/v1/projects/p/locations/l/environments" + token, "serviceusage.services.use composer.googleapis.com uncatalogued"},
	{"GET https://composer.googleapis.com/v1/x?access_token=t", "serviceusage.services.use composer.googleapis.com uncatalogued"},
	{"GET https://www.googleapis.com/dns/v1/projects/p" + token, "serviceusage.services.use dns.googleapis.com uncatalogued"},
	{"PUT " + gcs + "/b/x?acl", "serviceusage.services.use storage.googleapis.com uncatalogued"},
	{"GET " + gcs + "/storage/v1/b/b/o/in/x", "serviceusage.services.use storage.googleapis.com uncatalogued"},
	{"GET " + gcs + "/storage/v1/b/gs:%2F%2Fb/o/x", "serviceusage.services.use storage.googleapis.com uncatalogued"},
	{"GET https://b.storage.googleapis.com/storage/v1/b/c/o/x", "serviceusage.services.use storage.googleapis.com uncatalogued"},
	{"GET https://secretmanager.googleapis.com/v1/projects/p/secrets/s/versions/1%3Aaccess", "serviceusage.services.use secretmanager.googleapis.com uncatalogued"},
}

func TestRequestsGiveTheirNeeds(t *testing.T) {
	for _, c := range legitimate {
		if call, err := decode(t, c[0]); err != nil || outcome(call) != c[1] {
			t.Errorf("%s\n got %q, %v\nwant %q", c[0], outcome(call), err, c[1])
		}
	}
}

const commit = "POST https://firestore.googleapis.com/v1/" + documents + ":commit"

var ambiguous = [][2]string{
	{"GET " + gcs + "/storage/v1/b/b/o/x\nX-HTTP-Method-Override: DELETE", "overrides its method"},
	{"GET " + gcs + "/storage/v1/b/b/o/x?%24httpMethod=DELETE", "system parameter"},
	{"GET " + gcs + "/b/in/%2e%2e/x", "dot segment"},
	{"GET " + gcs + "/stor%61ge/v1/b/b/o/x", "escaped letter"},
	{"GET https://us-east1-p.cloudfunctions.net/f/../g" + token, "dot segment"},
	{"GET " + gcs + "/storage/v1/b/b/o?prefix=a&prefix=b", "two places"},
	{"GET " + gcs + "/storage/v1/b/b/o?prefix=a&Prefix=b", "another case"},
	{"GET " + gcs + "/storage/v1/b/b/o/x?bucket=c", "two places"},
	{"GET " + gcs + "/storage/v1/b/b/o?prefix=a;prefix=b", "semicolon"},
	{"POST https://pubsub.googleapis.com/v1/projects/p/topics/t:publish\n\n" + `{"topic":"projects/p/topics/u"}`, "two places"},
	{commit + "\n\n" + `{"writes":[],"writes":[{}]}`, "more than once"},
	{commit + "\n\n" + `{"writes":[{"currentDocument":{},"current_document":{}}]}`, "more than once"},
	{commit + "\n\n" + `{"writes":[{"currentDocument":{"exists":"no"}}]}`, "neither true nor false"},
	{commit + "\n\n" + `{"writes":{"delete":"x"}}`, "not a list"},
	{commit + "\n\n{writes:[]}", "not valid JSON"},
	{commit + "?writes.delete=x\n\n{}", "belongs in the body"},
	{commit + "\nContent-Encoding: br\n\n{}", "compressed"},
	{commit + "\nContent-Type: application/json; charset=utf-7\n\n{}", "not UTF-8"},
	{commit + "\nContent-Type: application/x-www-form-urlencoded\n\n{}", "not JSON"},
	{"POST https://bigquery.googleapis.com/bigquery/v2/projects/p/queries\n\n" + `{"query":["SELECT 1 FROM d.t"]}`, "not a single value"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=multipart&name=y" + related + upload(`{"name":"x"}`), "two places"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=media&name=y\nX-Goog-Upload-Protocol: multipart", "two places"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?name=y", "upload's type"},
	{"POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=multipart" + related + "preamble\r\n" + upload(`{"name":"x"}`), "plain metadata"},
	{batch + part + "DELETE /storage/v1/b/b/o/x\r\nX-HTTP-Method-Override: GET\r\n\r\n--B--", "overrides its method"},
	{batch + part + "DELETE https://www.googleapis.com/storage/v1/b/b/o/x\r\n\r\n--B--", "another host"},
	{batch + part + "POST /batch/storage/v1\r\n\r\n--B--", "not a call"},
	{batch + part + "GET /storage/v1/b/b/o/x\r\n\r\n\n" + part + "DELETE /storage/v1/b/b/o/x\r\n\r\n--B--", "malformed"},
	{batch + part + "GET /storage/v1/b/b/o/x\r\n\r\n--B--\r\n" + part + "DELETE /storage/v1/b/b/o/x\r\n\r\n--B--", "last boundary"},
	{batch + part + "GET /storage/v1/b/b/o/x\r\nContent-Length: 0\r\n\r\nDELETE /storage/v1/b/b/o/x\r\n--B--", "not as long"},
	{batch + strings.Repeat(part+"GET /storage/v1/b/b/o/x\r\n\r\n", maxBatchParts+1) + "--B--", "more than 1000 parts"},
}

func TestWhatReadsTwoWaysIsRefused(t *testing.T) {
	for _, c := range ambiguous {
		if call, err := decode(t, c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.300s\n got %q, %v\nwant an error with %q", c[0], outcome(call), err, c[1])
		}
	}
}

func TestAnUploadsDataIsNotHeld(t *testing.T) {
	r, _ := parse("POST " + gcs + "/upload/storage/v1/b/b/o?uploadType=multipart" + related +
		strings.Replace(upload(`{"name":"x"}`), "data", strings.Repeat("x", 1<<20), 1))
	held := 0
	r.Hold = func(n int) error { held += n; return nil }
	if call, err := decoder.Decode(r); err != nil || outcome(call) != "storage.objects.create b x" || held > 64<<10 {
		t.Errorf("got %q, %v, holding %d bytes", outcome(call), err, held)
	}
}

// No route may hide another. Those of BigQuery Storage do, but it is served over gRPC alone.
func TestEveryRouteLeadsToItsOperation(t *testing.T) {
	d, routes := &Decoder{}, 0
	for _, name := range catalog.Services(allowlist.GCP) {
		service := catalog.Lookup(allowlist.GCP, name)
		for _, route := range d.tables.Of(service, newTable).routes {
			routes++
			var path string
			for _, s := range route.steps {
				path += "/" + strings.NewReplacer("**", "x/x", "*", "x").Replace(s.text)
			}
			if route.operation.Name == "GetDocument" && name == "firestore" || route.operation.Name == "ListDocuments" && strings.Contains(route.URI, "*/**") {
				path += "/x"
			}
			text := fmt.Sprintf("%s https://%s.googleapis.com%s%s?uploadType=media&%s%s", route.Method, service.Hosts[0], path, route.verb, strings.Join(route.required, "&"), token)
			if call, err := decode(t, text); err != nil || call.Operation != route.operation.Name && name != "bigquerystorage" {
				t.Errorf("%s is %s, %v; want %s", text, call.Operation, err, route.operation.Name)
			}
		}
	}
	if routes < 1000 {
		t.Errorf("only %d routes", routes)
	}
}

func TestClaimsAndRecognizes(t *testing.T) {
	for host, want := range map[string]bool{
		"pubsub.googleapis.com": true, "new.googleapis.com": true, "a.run.app": true, "sheets.storage.googleapis.com": true, "sheets.googleapis.com": false,
	} {
		if decoder.Claims(host) != want {
			t.Errorf("Claims(%s) = %t", host, !want)
		}
	}
	for client, want := range map[string]bool{"gl-node/20 gccl/7.1": true, "gl-python/3.11 auth/2.4 cred-type/mds": false} {
		if decoder.Recognizes(&http.Request{Header: http.Header{"X-Goog-Api-Client": {client}}}) != want {
			t.Errorf("Recognizes(%s) = %t", client, !want)
		}
	}
}

func TestDenialsHaveGooglesForms(t *testing.T) {
	for text, want := range map[string]string{
		"GET " + gcs + "/storage/v1/b/b": `403 {"error":{"code":403,"errors":[{"domain":"global","message":"no \u003cé\u003e","reason":"forbidden"}]`,
		"GET " + gcs + "/b/x":            "<Code>AccessDenied</Code><Message>no &lt;é&gt;</Message>",
		"GET https://bigquery.googleapis.com/bigquery/v2/projects/p/jobs":      `"reason":"accessDenied"`,
		"POST https://pubsub.googleapis.com/x\nContent-Type: application/grpc": "200 7no %3C%C3%A9%3E",
	} {
		r, _ := parse(text)
		call, _ := decoder.Decode(r)
		w := httptest.NewRecorder()
		decoder.Deny(w, r, call, "no <é>")
		if got := fmt.Sprintf("%d %s%s%s", w.Code, w.Body, w.Header().Get("Grpc-Status"), w.Header().Get("Grpc-Message")); !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

// FuzzDecode checks that a request passes without needs only as an operation that the catalog leaves open.
func FuzzDecode(f *testing.F) {
	for _, c := range slices.Concat(legitimate, ambiguous[:len(ambiguous)-1]) {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := parse(text)
		if err != nil {
			return
		}
		call, err := decoder.Decode(r)
		decoder.Deny(httptest.NewRecorder(), r, call, text)
		operation := catalog.Lookup(allowlist.GCP, call.Service).Operation(call.Operation)
		if err == nil && call.Exempt && operation != nil && operation.Open == "" && !operation.OpenIfEmpty && r.HTTP.URL.Query().Get("upload_id") == "" {
			t.Errorf("%s needs nothing", call.Operation)
		}
	})
}
