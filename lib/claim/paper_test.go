package claim

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

const demo = Paper("demo")

func TestVerdicts(t *testing.T) {
	nan := math.NaN()
	for i, c := range []struct{ got, want Verdict }{
		{demo.Model("a", "", "2", 1.198), Differs},
		{demo.Formula("a", "", -1e-3, 1e-9), Differs},
		{demo.Formula("a", "", 0, 0), Reproduced},
		{demo.Formula("a", "", nan, 1), Differs},
		{demo.Band("a", "", "0.01", 0.5, 0.95), Reproduced},
		{demo.Band("a", "", "0.01", 1, 0.949), Differs},
		{demo.Band("a", "", "0.01", nan, 1), Differs},
		{demo.Band("a", "", "0.01", 1, nan), Differs},
		{demo.Undetermined("a", "", "1", 1, "illegible"), Undetermined},
	} {
		if c.got != c.want {
			t.Errorf("case %d: got %s, want %s", i, c.got, c.want)
		}
	}
}

func TestRecordAsJSON(t *testing.T) {
	const head = `{"format":1,"id":"demo.x","paper":"demo","where":"Example 1","kind":"number","printed":"20",`
	for computed, want := range map[float64]string{
		20.75:       head + `"computed":20.75,"verdict":"reproduced","match":"truncated","note":"","gap":0.75}`,
		math.Inf(1): head + `"computed":null,"verdict":"differs","match":"","note":"","nonfinite":"+Inf"}`,
	} {
		got, err := json.Marshal(demo.record("number", "x", "Example 1", "20", computed).judged())
		if string(got) != want {
			t.Errorf("got  %s, %v\nwant %s", got, err, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	r := demo.record("number", "x", "<i>", "< 1", 0).judged()
	for _, o := range []Option{Note("<script>"), About("<img>"), Unit("<u>"), Assumes("<s>")} {
		o.apply(r)
	}
	page := fmt.Sprint(r.bundle()["text/html"])
	for _, tag := range []string{"i", "script", "img", "u", "s"} {
		if !strings.Contains(page, "&lt;"+tag+"&gt;") || strings.Contains(page, "<"+tag+">") {
			t.Errorf("<%s> is not text in %s", tag, page)
		}
	}
}

func TestMalformedClaimsNameThemselves(t *testing.T) {
	for want, cell := range map[string]func(){
		`"demo.a": printed value "two"`: func() { demo.Number("a", "", "two", 2) },
		`"demo.a b": want a paper key`:  func() { demo.Number("a b", "", "2", 2) },
		`"demo.a": tolerance is +Inf`:   func() { demo.Formula("a", "", 0, math.Inf(1)) },
		`"demo.a": the shares are 97`:   func() { demo.Band("a", "", "1", 97, 95) },
		`"demo.a": say why`:             func() { demo.Undetermined("a", "", "", 0, " ") },
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("failure is %q", got)
				}
			}()
			cell()
		})
	}
}
