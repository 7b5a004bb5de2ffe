package interp

// cell is a variable or a field: the only state that branches can disagree about.
type cell struct {
	value value
	// since is the time at which the value was written.
	since int
}

// history lets the interpreter go back to, or merge with, an earlier state without copying
// any. A cell's value is logged when it is first overwritten after a [moment] was taken.
type history struct {
	clock int
	log   []overwrite
}

// usualLog is the room that a log starts with.
const usualLog = 256

type overwrite struct {
	cell  *cell
	old   value
	since int
}

// moment names the state of all cells at one time.
type moment struct{ clock, logged int }

func (h *history) now() moment {
	h.clock++
	return moment{h.clock - 1, len(h.log)}
}

func (h *history) write(c *cell, v value) {
	if c.value == v {
		return
	}
	if c.since < h.clock {
		h.log = append(h.log, overwrite{c, c.value, c.since})
	}
	c.value, c.since = v, h.clock
}

// changes calls visit once for each cell that existed at the moment and has been written since.
func (h *history) changes(at moment, visit func(c *cell, then value)) {
	for _, entry := range h.log[at.logged:] {
		if entry.since <= at.clock {
			visit(entry.cell, entry.old)
		}
	}
}

// restore goes back to a moment. Cells made since keep their values.
func (h *history) restore(at moment) { h.changes(at, h.write) }

// merge makes each cell hold what it does now or what it did at the moment.
func (h *history) merge(at moment) {
	h.changes(at, func(c *cell, then value) { h.write(c, join(then, c.value)) })
}

// mergeSince is merge with every logged state from the moment on.
func (h *history) mergeSince(at moment) {
	existed := map[*cell]bool{}
	for _, entry := range h.log[at.logged:] {
		if existed[entry.cell] = existed[entry.cell] || entry.since <= at.clock; existed[entry.cell] {
			h.write(entry.cell, join(entry.old, entry.cell.value))
		}
	}
}
