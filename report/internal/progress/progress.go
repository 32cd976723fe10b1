// Package progress tells the user how running notebooks are getting on: with a
// bar on a terminal, and with a line every few seconds in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	terminalInterval = 100 * time.Millisecond
	logInterval      = 5 * time.Second
)

// Display shows the progress of several tasks. It is safe for concurrent use.
type Display struct {
	mu      sync.Mutex
	w       io.Writer
	bar     *progressbar.ProgressBar // nil unless w is a terminal
	columns int
	tasks   []*Task
	done    int // cells of finished tasks
	hinted  bool
	stop    chan struct{}
	stopped chan struct{}
}

// Task is one running notebook.
type Task struct {
	display     *Display
	name        string
	cells, done int
	detail      string
	compiles    bool
	cellStart   time.Time
}

// New starts a display for a total number of cells. Close ends it.
func New(w io.Writer, cells int) *Display {
	d := &Display{w: w, stop: make(chan struct{}), stopped: make(chan struct{})}
	interval := logInterval
	if f, ok := w.(*os.File); ok && cells > 0 && os.Getenv("TERM") != "dumb" {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns >= 60 {
			d.columns, interval = columns, terminalInterval
			d.bar = progressbar.NewOptions(cells, progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(16),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true),
				progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionClearOnFinish())
		}
	}
	go d.refresh(interval)
	return d
}

// Close removes the bar.
func (d *Display) Close() {
	close(d.stop)
	<-d.stopped
	d.clear()
}

// Printf writes a line that stays.
func (d *Display) Printf(format string, args ...any) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.clear()
	fmt.Fprintf(d.w, format+"\n", args...)
}

// Start adds a task. If its cells are compiled, a slow one is explained as a likely first build.
func (d *Display) Start(name string, cells int, compiles bool) *Task {
	if d.bar == nil {
		d.Printf("%s: running", name)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	t := &Task{display: d, name: name, cells: cells, compiles: compiles, cellStart: time.Now()}
	d.tasks = append(d.tasks, t)
	return t
}

// Update records how many cells are done, and what the running one reports.
func (t *Task) Update(done int, detail string) {
	t.display.mu.Lock()
	defer t.display.mu.Unlock()
	if done != t.done {
		t.cellStart = time.Now()
	}
	t.done, t.detail = done, detail
}

// End removes the task.
func (t *Task) End() {
	d := t.display
	d.mu.Lock()
	defer d.mu.Unlock()
	d.done += t.cells
	d.tasks = slices.DeleteFunc(d.tasks, func(other *Task) bool { return other == t })
}

func (d *Display) refresh(interval time.Duration) {
	defer close(d.stopped)
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case now := <-ticker.C:
			d.draw(now)
		case <-d.stop:
			return
		}
	}
}

func (d *Display) draw(now time.Time) {
	d.mu.Lock()
	defer d.mu.Unlock()
	done := d.done
	var states []string
	for _, t := range d.tasks {
		done += t.done
		state := fmt.Sprintf("%s: %d of %d cells", t.name, t.done, t.cells)
		waited := now.Sub(t.cellStart)
		switch {
		case t.detail != "":
			state += " (" + t.detail + ")"
		case waited > logInterval/2:
			state += fmt.Sprintf(" (%.0f s on the next)", waited.Seconds())
			if t.compiles && t.done < 3 && !d.hinted {
				d.hinted = true
				d.clear()
				fmt.Fprintln(d.w, "A first run downloads and compiles the Go libraries, which can take a minute or two.")
			}
		}
		states = append(states, state)
	}
	line := strings.Join(states, "; ")
	switch {
	case line == "":
	case d.bar == nil:
		fmt.Fprintln(d.w, line)
	default:
		const barColumns = 36
		d.bar.Describe(fmt.Sprintf("%.*s", d.columns-barColumns, line))
		_ = d.bar.Set(done) // progress is not worth failing a run for
	}
}

func (d *Display) clear() {
	if d.bar != nil {
		_ = d.bar.Clear()
	}
}
