package bench_test

import (
	"cmp"
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/alps-project/alps/pkg/allowlist"
)

// The agent's targets, as shares of another proxy's figure.
const (
	maxOfBare       = 1.25
	maxOfMitmproxy  = 0.2
	leastThroughput = 0.8
)

var rounds = flag.Int("rounds", 400, "samples for each row of small calls; the other rows take a share of this")

func allowWorkloads() (list allowlist.Allowlist) {
	for _, w := range slices.Concat(smallWorkloads, largeWorkloads) {
		list.Permissions = append(list.Permissions, w.operation.permission(resource))
	}
	return list
}

// BenchmarkProxies sets the agent beside a direct call, a bare proxy and mitmproxy.
func BenchmarkProxies(b *testing.B) {
	r := newRig(b, allowWorkloads())
	var invokers []invoker
	for route := range r.proxies {
		invokers = append(invokers, goInvoker(b, r.client(route)))
	}
	rows := measureLatency(invokers, *rounds)
	memory := peakMemory(r)
	loads := measureThroughput(b, r, 1+*rounds/28)

	t := latencyTable(len(invokers), "Agent ÷ bare", "Agent ÷ mitmproxy")
	for _, row := range rows {
		t.add(append(row.cells(), fmt.Sprintf("%.2f", row.agentOver(bare)), fmt.Sprintf("%.2f", row.agentOver(mitmproxy)))...)
	}
	t.print("Latency")
	throughputTable(loads, memory, peakMemory(r)).print("Throughput and memory")
	targetsTable(rows, loads).print("Targets")
	fmt.Println()
}

func (l latency) agentOver(route int) float64 { return l.added(agent) / l.added(route) }

// targetsTable holds every row to the targets, and so shows the worst.
func targetsTable(rows []latency, loads []load) *table {
	t := newTable("The agent's", "Target", "Median row", "Worst row", "Rows that meet it")
	for route, limit := range []float64{bare: maxOfBare, mitmproxy: maxOfMitmproxy} {
		if route == direct {
			continue
		}
		var ratios []float64
		met := 0
		for _, row := range rows {
			ratios = append(ratios, row.agentOver(route))
			if row.agentOver(route) <= limit {
				met++
			}
		}
		worst := slices.MaxFunc(rows, func(a, b latency) int { return cmp.Compare(a.agentOver(route), b.agentOver(route)) })
		t.add("Added median ÷ "+routeNames[route], fmt.Sprint("at most ", limit), fmt.Sprintf("%.2f", median(ratios)),
			fmt.Sprintf("%.2f (%s, %s, %d)", worst.agentOver(route), worst.workload.name, worst.connection(), worst.calls),
			fmt.Sprintf("%d of %d", met, len(rows)))
	}
	share, met := loads[agent].shareOf(loads[bare]), "0 of 1"
	if share >= leastThroughput {
		met = "1 of 1"
	}
	t.add("Throughput ÷ "+routeNames[bare], fmt.Sprint("at least ", leastThroughput), fmt.Sprintf("%.2f", share), "", met)
	return t
}
