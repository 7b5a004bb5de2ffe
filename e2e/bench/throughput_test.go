package bench_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	concurrentClients = 256
	turnLength        = time.Second
)

// load is what one route did under concurrent clients.
type load struct {
	clients []client
	times   samples
	// rates has the calls a second of each turn.
	rates []float64
	cpu   time.Duration
}

func (l *load) rate() float64 { return median(l.rates) }

// shareOf compares turns of the same round, between which the machine's speed has drifted least.
func (l *load) shareOf(other load) float64 {
	shares := make([]float64, len(l.rates))
	for turn, rate := range l.rates {
		shares[turn] = rate / other.rates[turn]
	}
	return median(shares)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// measureThroughput gives the routes the machine in turns. Each client keeps one connection busy with one of the small workloads.
func measureThroughput(b *testing.B, r *rig, turns int) []load {
	loads := make([]load, len(r.proxies))
	for route := range loads {
		for range concurrentClients {
			loads[route].clients = append(loads[route].clients, r.client(route))
		}
		runTurn(b, loads[route].clients) // to connect
	}
	for turn := range turns {
		for i := range loads {
			route := (turn + i) % len(loads)
			l, start := &loads[route], time.Now()
			if route != direct {
				l.cpu -= cpuTime(r.proxies[route].Pid)
			}
			times := runTurn(b, l.clients)
			l.times, l.rates = append(l.times, times...), append(l.rates, float64(len(times))/time.Since(start).Seconds())
			if route != direct {
				l.cpu += cpuTime(r.proxies[route].Pid)
			}
		}
	}
	return loads
}

func runTurn(b *testing.B, clients []client) samples {
	var group errgroup.Group
	times := make([]samples, len(clients))
	end := time.Now().Add(turnLength)
	for i, c := range clients {
		what := smallWorkloads[i%len(smallWorkloads)].operation.on(resource)
		group.Go(func() error {
			for start := time.Now(); start.Before(end); start = time.Now() {
				if err := c.succeed(what); err != nil {
					return err
				}
				times[i] = append(times[i], time.Since(start))
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		b.Fatal(err)
	}
	return slices.Concat(times...)
}

// peakMemory has a cell for each route.
func peakMemory(r *rig) []string {
	cells := []string{""}
	for _, p := range r.proxies[bare:] {
		cells = append(cells, fmt.Sprintf("%.0f", mebibytes(p.Pid, "VmHWM")))
	}
	return cells
}

func throughputTable(loads []load, memoryBefore, memoryAfter []string) *table {
	t := newTable("Route", "Calls a second", "Median, ms", "99th percentile, ms", "Proxy's CPU a call, µs",
		"Peak MiB, one client", fmt.Sprintf("Peak MiB, %d clients", concurrentClients))
	for route, l := range loads {
		cpu := ""
		if route != direct {
			cpu = fmt.Sprintf("%.0f", l.cpu.Seconds()*1e6/float64(len(l.times)))
		}
		t.add(routeNames[route], fmt.Sprintf("%.0f", l.rate()), fmt.Sprintf("%.1f", l.times.median()/1e3),
			fmt.Sprintf("%.1f", l.times.percentile(99)/1e3), cpu, memoryBefore[route], memoryAfter[route])
	}
	return t
}
