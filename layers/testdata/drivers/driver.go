package alpshooks

import (
	"encoding/json"
	"net/http"
	"os"
	"strings"
)

// Drive is added to a copy of the library by the test.
func Drive() error {
	var task struct {
		Vectors []struct {
			Allowlist allowlist
			Env       map[string]string
			Needs     []struct {
				Vendor string
				need
			}
		}
		Policy json.RawMessage
		Calls  []struct {
			Vendor, Service, Operation string
			Parameters                 any
		}
		Requests []struct {
			URL, Client, Body string
			Headers           map[string]string
		}
		Inputs []struct {
			Operation string
			Input     *struct {
				Bucket, Key, Prefix, CopySource, Tagging, VersionId *string
				ACL                                                 string
				Delete                                              *struct{ Objects []struct{ Key string } }
			}
		}
		Series []struct {
			Vendor, Method, Host, Target string
			Headers                      map[string]string
		}
	}
	if err := json.NewDecoder(os.Stdin).Decode(&task); err != nil {
		return err
	}
	var decisions []any
	for _, vector := range task.Vectors {
		d := newDecider([]allowlist{vector.Allowlist}, func(variable string) (string, bool) {
			value, ok := vector.Env[variable]
			return value, ok
		})
		var levels []string
		for _, n := range vector.Needs {
			levels = append(levels, []string{"service", "resource", "action", "entity", "location", "granted"}[d.decide(n.Vendor, &n.need)])
		}
		decisions = append(decisions, map[string]any{"unset": d.unset, "levels": levels})
	}
	p, err := readPolicy(task.Policy, nil)
	if err != nil {
		return err
	}
	var needs [][]need
	for _, c := range task.Calls {
		needs = append(needs, p.call(c.Vendor, c.Service, c.Operation, c.Parameters).Needs)
	}
	requests := make([][]need, len(task.Requests))
	for i, sample := range task.Requests {
		method, target, _ := strings.Cut(sample.URL, " ")
		sent, err := http.NewRequest(method, target, nil)
		if err != nil {
			return err
		}
		sent.Header.Set("User-Agent", "azsdk-go-az"+sample.Client+"/v1")
		for name, value := range sample.Headers {
			sent.Header[name] = []string{value}
		}
		vendor, read := "gcp", p.readGoogleRequest
		if sample.Client != "" || strings.Contains(target, "windows") || strings.Contains(target, "azure") {
			vendor, read = "azure", p.readAzureRequest
		}
		if c := read(requestOf(vendor, sent, func() []byte { return []byte(sample.Body) })); c.known {
			requests[i] = append([]need{}, c.Needs...)
		}
	}
	var series []map[string]bool
	for _, sample := range task.Series {
		sent, err := http.NewRequest(sample.Method, "http://"+sample.Host+sample.Target, nil)
		if err != nil {
			return err
		}
		for name, value := range sample.Headers {
			sent.Header[name] = []string{value}
		}
		read := map[string]func(*httpRequest) call{"gcp": p.readGoogleRequest, "azure": p.readAzureRequest}[sample.Vendor]
		covered, request := p.coversRequest(sample.Vendor, sent), requestOf(sample.Vendor, sent, func() []byte { return nil })
		c := p.keepRequest(request, read(request))
		series = append(series, map[string]bool{"covered": covered, "allowed": p.objection(&c) == ""})
	}
	var inputs []map[string]bool
	for _, sample := range task.Inputs {
		to := callee{operation: sample.Operation}
		covered := p.coversInput(to, sample.Input)
		c := p.keepInput(to, sample.Input, p.call("aws", "S3", sample.Operation, sample.Input))
		inputs = append(inputs, map[string]bool{"covered": covered, "allowed": p.objection(&c) == ""})
	}
	return json.NewEncoder(os.Stdout).Encode(map[string]any{"decisions": decisions, "needs": needs, "requests": requests, "series": series, "inputs": inputs})
}
