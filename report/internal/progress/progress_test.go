package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestALogIsNeverSilentForLong(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		d := New(&log, 5)
		task := d.Start("reserve", 5, true)
		time.Sleep(2*logInterval + time.Second)
		task.Update(3, "paths 2/10")
		time.Sleep(logInterval)
		task.End()
		time.Sleep(logInterval)
		d.Close()
		const want = `reserve: running
A first run downloads and compiles the Go libraries, which can take a minute or two.
reserve: 0 of 5 cells (5 s on the next)
reserve: 0 of 5 cells (10 s on the next)
reserve: 3 of 5 cells (paths 2/10)
`
		if log.String() != want {
			t.Errorf("got\n%swant\n%s", &log, want)
		}
	})
}
