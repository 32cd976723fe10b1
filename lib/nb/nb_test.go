package nb

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func wantFailure(t *testing.T, want string, cell func()) {
	t.Helper()
	defer func() {
		t.Helper()
		if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
			t.Errorf("failure is %q, want it to hold %q", got, want)
		}
	}()
	cell()
}

func checkParam[T float64 | int | bool | string](t *testing.T, text string, want T) {
	t.Helper()
	t.Setenv("REDERIVE_PARAM_p", text)
	var fallback T
	if got := Param("p", fallback, "doc"); got != want {
		t.Errorf("%q gives %v, want %v", text, got, want)
	}
}

func TestParam(t *testing.T) {
	if got := Param("unset", 2.5, "doc"); got != 2.5 {
		t.Errorf("an unset parameter gives %v, want its fallback", got)
	}
	checkParam(t, " 1e-4 ", 1e-4)
	checkParam(t, "1e4", 10000)
	checkParam(t, "10_000", 10000)
	checkParam(t, "010", 10)
	checkParam(t, "9223372036854775807", math.MaxInt)
	checkParam(t, "true", true)
	checkParam(t, " a b ", " a b ")

	t.Setenv("REDERIVE_PARAM_nodes", "2.5")
	wantFailure(t, `parameter nodes (cluster size) is "2.5", want a whole number`, func() { Param("nodes", 1, "cluster size") })
	t.Setenv("REDERIVE_PARAM_rate", "NaN")
	wantFailure(t, "want a finite number", func() { Param("rate", 1.0, "") })
}

func TestDataFile(t *testing.T) {
	if got := DataFile("doc.go"); got != "doc.go" {
		t.Errorf("got %q", got)
	}
	wantFailure(t, "absent.csv", func() { DataFile("absent.csv") })
}

func TestTableKeepsTextAsText(t *testing.T) {
	table := NewTable("a|b", "n")
	table.Row("<b>*x*</b> $1 and $2\nmore", 1234566.8)
	b := table.bundle()
	for mime, want := range map[string]string{
		"text/markdown": "| a\\|b | n |\n| :-- | --: |\n| &lt;b&gt;\\*x\\*&lt;/b&gt; \\$1 and \\$2 more | 1234567 |\n",
		"text/html":     "&lt;b&gt;*x*&lt;/b&gt; <span>$</span>1",
	} {
		if got := fmt.Sprint(b[mime]); !strings.Contains(got, want) {
			t.Errorf("%s is %q, want it to hold %q", mime, got, want)
		}
	}
	wantFailure(t, "row 2 has 3 cells, want 2", func() { table.Row("x", 1, 2) })
}

func TestWireForm(t *testing.T) {
	got, err := Bundle{"a": progressState{"x", 1, 2}, "b": []byte{1}, "c": "text"}.wireForm()
	want := map[string]any{"a": map[string]any{"label": "x", "done": 1.0, "total": 2.0}, "b": []byte{1}, "c": "text"}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if _, err := (Bundle{"application/json": math.NaN()}).wireForm(); err == nil || !strings.Contains(err.Error(), "application/json") {
		t.Errorf("a NaN gives %v, want an error that names the type", err)
	}
}

func TestStandInIsSwappedInControlMessagesOnly(t *testing.T) {
	if len(controlStandIn) != len(controlType) {
		t.Fatalf("the stand-in has %d bytes, want %d", len(controlStandIn), len(controlType))
	}
	gob.RegisterName(controlStandIn, control{})
	path := filepath.Join(t.TempDir(), "pipe")
	p := &pipe{out: Must(os.Create(path))}
	defer p.out.Close()
	p.encoder = gob.NewEncoder(&p.buffer)
	Check(p.send("", map[string]any{"text/plain": controlStandIn}))

	sent := Must(os.ReadFile(path))
	if bytes.Count(sent, []byte(controlStandIn)) != 1 || bytes.Count(sent, []byte(controlType)) != 1 {
		t.Errorf("want the user's text once and the real name once, got %q", sent)
	}
}

func TestProgressOutsideANotebook(t *testing.T) {
	file := Must(os.Create(filepath.Join(t.TempDir(), "stderr")))
	defer func(saved *os.File) { os.Stderr = saved }(os.Stderr)
	os.Stderr = file
	progressState{"paths", 1, 4}.show("id")
	progressState{"paths", 4, 4}.show("id")
	Check(file.Close())
	want := "paths █████░░░░░░░░░░░░░░░  25%\rpaths ████████████████████ 100%\n"
	if got := string(Must(os.ReadFile(file.Name()))); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
