package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/alps-project/alps/agent"
)

// busyCalls within busyWindow take about a third of one processor.
const (
	busyCalls  = 250
	busyWindow = 100 * time.Millisecond
)

// busyGCPercent spends a busy agent's spare memory, under softMemoryLimit, on fewer collections.
const busyGCPercent = 300

// threads keeps the agent on one processor until it is busy. A call passes through several goroutines,
// and waking another processor for each costs more than the decision, on a machine that the function pays for.
type threads struct {
	mu     sync.Mutex
	narrow bool
	// calls have come since windowStart.
	calls       int
	windowStart time.Time
}

func (t *threads) start() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.narrow = os.Getenv("GOMAXPROCS") == ""; t.narrow {
		runtime.GOMAXPROCS(1)
	}
}

func (t *threads) observe(v agent.Verdict) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if v.Time.Sub(t.windowStart) > busyWindow {
		t.calls, t.windowStart = 0, v.Time
	}
	if t.calls++; t.narrow && t.calls >= busyCalls {
		t.narrow = false
		runtime.SetDefaultGOMAXPROCS()
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(busyGCPercent)
		}
	}
}
