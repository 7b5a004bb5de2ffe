package layers_test

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/alps-project/alps/internal/hookpolicy"
	"github.com/alps-project/alps/pkg/allowlist"
)

type sampleRequest struct {
	Vendor  string            `json:"vendor"`
	Method  string            `json:"method"`
	Host    string            `json:"host"`
	Target  string            `json:"target"`
	Headers map[string]string `json:"headers"`
}

// requestParts holds, by vendor, the choices for a request's method, host, folder, name, query and header.
// The first of each makes an allowed request.
var requestParts = map[string][6][]string{
	"gcp": {
		{"GET", "HEAD", "DELETE", "PUT", "POST"},
		{"storage.googleapis.com", "localhost:4443", "www.googleapis.com", "notes.storage.googleapis.com", "other.storage.googleapis.com", "pubsub.googleapis.com"},
		{
			"/storage/v1/b/notes/o/", "/storage/v1/b/open/o/", "/storage/v1/b/other/o/", "/storage/v1/b/open/", "/storage/v1/b/open/o/a/",
			"/notes/", "/notes/in/", "/open/", "/open/%41/", "/upload/", "/in/", "/", "/v0/b/notes/o/", "/storage/v1/b/notes/o/in%2Fa/copyTo/b/open/o/",
			"/storage/v1/b/open/o/a/copyTo/b/notes/o/", "/storage/v1/b/other/o/a/copyTo/b/open/o/", "/storage/v1/b/", "/notes/%69n/",
		},
		append([]string{"in%2Fa", "in%2fb", "%69n%2Fc", "in%2F%ff", "in%2F", "out%2Fa"}, awkwardNames...),
		{"", "?alt=media", "?uploadId=1", "?upload_id=1", "?a=/b"},
		{"", "x-goog-copy-source", "x-http-method-override"},
	},
	"azure": {
		{"GET", "HEAD", "DELETE", "PUT"},
		{"a.blob.core.windows.net", "b.blob.core.windows.net", "a.dfs.core.windows.net", "a.queue.core.windows.net", "127.0.0.1:10000"},
		{"/notes/in/", "/notes/", "/notes/out/", "/open/", "/other/", "/a/notes/in/", "/a/open/", "/b/open/", "/a/", "//", "/"},
		append([]string{"a", "b.txt", "in%2Fa", "..%2Fa", "open", "other"}, awkwardNames...),
		{"", "?versionid=1", "?comp=tags", "?comp=block", "?restype=container"},
		{"", "x-ms-copy-source", "X-Ms-Copy-Source", "x-ms-tags"},
	},
}

var awkwardNames = []string{"in", "inn", "log-1", "x", "", "acl", "ACL", "iam", "o", "messages", "storage", "pubsub", "batch", "a/acl", "a:publish", "T(a)", "é"}

// wanderingRequests change in one part at a time, most often the name, and keep coming back to an allowed request.
func wanderingRequests(count int) []sampleRequest {
	random := rand.New(rand.NewPCG(9, 9))
	var requests []sampleRequest
	var picks [6]int
	vendor := "gcp"
	for i := range count {
		if i%25 == 0 {
			picks, vendor = [6]int{}, []string{"gcp", "azure"}[random.IntN(2)]
			picks[1], picks[2] = random.IntN(len(requestParts[vendor][1])), random.IntN(len(requestParts[vendor][2]))
		}
		parts, before := requestParts[vendor], picks
		changed := []int{0, 1, 2, 3, 3, 3, 3, 3, 4, 5}[random.IntN(10)]
		picks[changed] = random.IntN(len(parts[changed]))
		pick := func(part int) string { return parts[part][picks[part]] }
		headers := map[string]string{"user-agent": "azsdk-python-storage-blob/12 azsdk-js-azure-storage-blob/12 azsdk-go-azblob/v1"}
		if pick(5) != "" {
			headers[pick(5)] = []string{"GET", "/other/a", "https://a.blob.core.windows.net/other/a"}[random.IntN(3)]
		}
		requests = append(requests, sampleRequest{vendor, pick(0), pick(1), pick(2) + pick(3) + pick(4), headers})
		if random.IntN(2) == 0 {
			picks = before
		}
	}
	return requests
}

func precedentPolicy() []byte {
	var list allowlist.Allowlist
	const blobs = "Microsoft.Storage/storageAccounts/blobServices/containers/blobs/"
	for _, action := range []string{"storage.buckets.get", "storage.objects.get", "storage.objects.create", blobs + "read", blobs + "write", blobs + "delete"} {
		permission := allowlist.Permission{Vendor: allowlist.GCP, Action: action}
		if action[0] == 'M' {
			permission.Vendor, permission.Account = allowlist.Azure, "a"
		}
		for _, name := range [][2]allowlist.Pattern{
			{"notes", "in/*"}, {"notes", "log-*"}, {"notes", "x"}, {"notes", "*.txt"}, {"open", "*"}, {"upload", "*"}, {"storage", "*"}, {"in*", "*"},
		} {
			permission.Resource, permission.Entity = name[0], name[1]
			list.Permissions = append(list.Permissions, permission)
		}
	}
	return must(hookpolicy.Policy{Mode: allowlist.Enforce, Functions: []hookpolicy.Function{{Name: "f", Allowlist: list}}}.Encode("azure/queue"))
}

func TestAPrecedentCoversOnlyWhatAFullReadingAllows(t *testing.T) {
	requests, none := wanderingRequests(30000), []any{}
	task := must(json.Marshal(map[string]any{
		"policy": json.RawMessage(precedentPolicy()), "series": requests, "vectors": none, "calls": none, "requests": none,
	}))
	for language, driver := range drivers {
		t.Run(language, func(t *testing.T) {
			dir := t.TempDir()
			cmd := driver(t, dir)
			cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(task), t.Output()
			var report struct {
				Series []struct{ Covered, Allowed bool }
			}
			if err := json.Unmarshal(must(cmd.Output()), &report); err != nil || len(report.Series) != len(requests) {
				t.Fatalf("%d answers to %d requests: %v", len(report.Series), len(requests), err)
			}
			covered := map[string]int{}
			for i, verdict := range report.Series {
				if verdict.Covered && !verdict.Allowed {
					t.Fatalf("a precedent covers request %d, which is not allowed: %+v", i, requests[i])
				} else if verdict.Covered {
					covered[requests[i].Vendor]++
				}
			}
			if t.Log("covered:", covered); min(covered["gcp"], covered["azure"]) < len(requests)/100 {
				t.Error("too few requests had a precedent to tell")
			}
		})
	}
}
