package layers_test

import (
	"bytes"
	"encoding/json"
	"maps"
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

type sampleInput struct {
	Operation string         `json:"operation"`
	Input     map[string]any `json:"input"`
}

// wanderingInputs are those of S3's calls. They change in one parameter at a time, most often the key.
func wanderingInputs(count int) []sampleInput {
	random := rand.New(rand.NewPCG(3, 3))
	oneOf := func(texts ...string) string { return texts[random.IntN(len(texts))] }
	var inputs []sampleInput
	var usual sampleInput
	for i := range count {
		if i%20 == 0 {
			usual.Operation = oneOf("GetObject", "HeadObject", "PutObject", "CopyObject", "DeleteObject", "DeleteObjects", "ListObjectsV2", "GetObjectAcl", "Unknown")
			usual.Input = map[string]any{"Bucket": oneOf("notes", "open"), "Key": "in/b"}
		}
		next := sampleInput{usual.Operation, maps.Clone(usual.Input)}
		changed := oneOf("Key", oneOf("Bucket", "Prefix", "CopySource", "Tagging", "VersionId", "ACL", "Delete"))
		text := oneOf("notes", "open", "other", "open/in/a", "notes/out/a", "in/a", "in/", "in", "x", "xy", "a.txt", "")
		switch next.Input[changed] = text; {
		case random.IntN(8) == 0:
			delete(next.Input, changed)
		case changed == "Delete":
			next.Input[changed] = map[string]any{"Objects": []any{map[string]any{"Key": text}}}
		}
		if random.IntN(4) == 0 {
			usual = next
		} else if random.IntN(100) == 0 {
			next.Input = nil
		}
		inputs = append(inputs, next)
	}
	return inputs
}

func precedentPolicy() []byte {
	var list allowlist.Allowlist
	const blobs = "Microsoft.Storage/storageAccounts/blobServices/containers/blobs/"
	for action, vendor := range map[string]allowlist.Vendor{
		"storage.buckets.get": allowlist.GCP, "storage.objects.get": allowlist.GCP, "storage.objects.create": allowlist.GCP,
		blobs + "read": allowlist.Azure, blobs + "write": allowlist.Azure, blobs + "delete": allowlist.Azure,
		"s3:GetObject": allowlist.AWS, "s3:PutObject": allowlist.AWS, "s3:DeleteObject": allowlist.AWS, "s3:ListBucket": allowlist.AWS,
	} {
		permission := allowlist.Permission{Vendor: vendor, Action: action, Account: "a"}
		for _, name := range [][2]allowlist.Pattern{
			{"notes", "in/*"}, {"notes", "log-*"}, {"notes", "x"}, {"notes", "*.txt"}, {"open", "*"}, {"upload", "*"}, {"storage", "*"}, {"in*", "*"},
		} {
			permission.Resource, permission.Entity = name[0], name[1]
			list.Permissions = append(list.Permissions, permission)
		}
	}
	return must(hookpolicy.Policy{Mode: allowlist.Enforce, Functions: []hookpolicy.Function{{Name: "f", Allowlist: list}}}.Encode("azure/queue"))
}

type precedentVerdict struct{ Covered, Allowed bool }

func TestAPrecedentCoversOnlyWhatAFullReadingAllows(t *testing.T) {
	requests, inputs, none := wanderingRequests(30000), wanderingInputs(10000), []any{}
	task := must(json.Marshal(map[string]any{
		"policy": json.RawMessage(precedentPolicy()), "series": requests, "inputs": inputs, "vectors": none, "calls": none, "requests": none,
	}))
	for language, driver := range drivers {
		t.Run(language, func(t *testing.T) {
			dir := t.TempDir()
			cmd := driver(t, dir)
			cmd.Dir, cmd.Stdin, cmd.Stderr = dir, bytes.NewReader(task), t.Output()
			var report struct{ Series, Inputs []precedentVerdict }
			if err := json.Unmarshal(must(cmd.Output()), &report); err != nil {
				t.Fatal(err)
			}
			checkPrecedents(t, requests, report.Series)
			// Python's hooks run the rules on each of botocore's calls.
			if language != "python" {
				checkPrecedents(t, inputs, report.Inputs)
			}
		})
	}
}

func checkPrecedents[Sample any](t *testing.T, samples []Sample, verdicts []precedentVerdict) {
	if len(verdicts) != len(samples) {
		t.Fatalf("%d answers to %d samples", len(verdicts), len(samples))
	}
	covered := 0
	for i, verdict := range verdicts {
		if verdict.Covered && !verdict.Allowed {
			t.Fatalf("a precedent covers sample %d, which is not allowed: %+v", i, samples[i])
		} else if verdict.Covered {
			covered++
		}
	}
	if t.Logf("%d of %d had a precedent", covered, len(samples)); covered < len(samples)*3/100 {
		t.Error("that is too few to tell")
	}
}
