package bench_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"
)

const (
	maxCalls = 5
	// resource is the name of every table, bucket, topic and container that is called.
	resource = "notes"
)

// workload is what an invocation does, up to calls times.
type workload struct {
	name string
	// operation is what the Go client sends, and handler what the Python function runs.
	operation operation
	handler   string
	calls     int
}

var (
	smallWorkloads = []workload{
		{"DynamoDB", getItem, "get_item", maxCalls},
		{"Cloud Storage", getGoogleObject, "get_google_object", maxCalls},
		{"Blob Storage", getBlob, "delete_blob", maxCalls},
		{"Pub/Sub, gRPC", publish, "acknowledge", maxCalls},
	}
	largeWorkloads = []workload{
		{"S3, 8 MiB up", putLargeObject, "put_large_object", 1},
		{"S3, 8 MiB down", getLargeObject, "get_large_object", 1},
		{"DynamoDB, 390 KiB up", putLargeItem, "put_large_item", 1},
	}
)

// invoker runs one invocation on one route, and returns the time from its start to the end of each call.
// So an invocation of five calls also measures those of one to four.
type invoker func(w workload, newConnection bool) samples

// latency is one row of a table.
type latency struct {
	workload      workload
	newConnection bool
	calls         int
	byRoute       []samples
}

// added is the route's median less the direct one, in microseconds.
func (l latency) added(route int) float64 {
	return l.byRoute[route].median() - l.byRoute[direct].median()
}

func (l latency) connection() string {
	if l.newConnection {
		return "new"
	}
	return "warm"
}

func (l latency) cells() []string {
	cells := []string{l.workload.name, l.connection(), strconv.Itoa(l.calls)}
	for _, times := range l.byRoute {
		cells = append(cells, fmt.Sprintf("%.0f / %.0f", times.median(), times.percentile(99)))
	}
	return cells
}

func latencyTable(routes int, more ...string) *table {
	return newTable(slices.Concat([]string{"Service", "Connection", "Calls"}, routeNames[:routes], more)...)
}

// measureLatency takes rounds samples for each small workload, and fewer where a sample takes long.
func measureLatency(invokers []invoker, rounds int) (rows []latency) {
	for _, w := range smallWorkloads {
		rows = append(rows, interleave(invokers, w, false, rounds)...)
		cold := interleave(invokers, w, true, rounds)
		rows = append(rows, cold[0], cold[maxCalls-1])
	}
	for _, w := range largeWorkloads {
		rows = append(rows, interleave(invokers, w, false, rounds/4)...)
	}
	return rows
}

// interleave gives each route one invocation a round. The order is shuffled, so that
// neither the machine's load nor what a proxy does after answering falls on one route.
func interleave(invokers []invoker, w workload, newConnection bool, rounds int) []latency {
	rows := make([]latency, w.calls)
	for i := range rows {
		rows[i] = latency{w, newConnection, i + 1, make([]samples, len(invokers))}
	}
	random := rand.New(rand.NewPCG(1, 2))
	warmUp := 1 + rounds/20
	for round := range warmUp + rounds {
		for _, route := range random.Perm(len(invokers)) {
			for i, elapsed := range invokers[route](w, newConnection) {
				if round >= warmUp {
					rows[i].byRoute[route] = append(rows[i].byRoute[route], elapsed)
				}
			}
		}
	}
	return rows
}

// goInvoker sends ready-made requests, so that no SDK's time blurs the proxies'.
func goInvoker(b *testing.B, c client) invoker {
	return func(w workload, newConnection bool) (times samples) {
		if newConnection {
			c.disconnect()
		}
		what := w.operation.on(resource)
		start := time.Now()
		for range w.calls {
			if err := c.succeed(what); err != nil {
				b.Fatal(err)
			}
			times = append(times, time.Since(start))
		}
		return times
	}
}
