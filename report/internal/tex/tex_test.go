package tex

import (
	"encoding/xml"
	"fmt"
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/rederive/rederive/internal/testpeer"
)

type element struct {
	XMLName  xml.Name
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

func (e element) shape() string {
	switch e.XMLName.Local {
	case "mi", "mn", "mo", "mtext":
		return strings.ReplaceAll(e.Text, "\u00a0", "_")
	}
	return e.XMLName.Local + "(" + e.content() + ")"
}

func (e element) content() string {
	var parts []string
	for _, child := range e.Children {
		if child.XMLName.Local != "mspace" && child.XMLName.Local != "wbr" {
			parts = append(parts, child.shape())
		}
	}
	return strings.Join(parts, " ")
}

// arity lists the elements that may appear, with their number of children or -1 for any.
var arity = map[string]int{
	"span": -1, "math": -1, "mrow": -1, "mstyle": -1, "msqrt": -1, "mpadded": -1, "mphantom": -1, "mtable": -1, "mtr": -1, "mtd": -1,
	"mi": 0, "mn": 0, "mo": 0, "mtext": 0, "mspace": 0, "wbr": 0,
	"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3,
}

func (e element) validate() error {
	if want, ok := arity[e.XMLName.Local]; !ok || want >= 0 && want != len(e.Children) {
		return fmt.Errorf("<%s> with %d children is not MathML Core", e.XMLName.Local, len(e.Children))
	}
	for _, child := range e.Children {
		if err := child.validate(); err != nil {
			return err
		}
	}
	return nil
}

func parse(t *testing.T, markup string) element {
	t.Helper()
	var root element
	if err := xml.Unmarshal([]byte(markup), &root); err != nil {
		t.Fatalf("%v in %s", err, markup)
	}
	if err := root.validate(); err != nil {
		t.Fatalf("%v in %s", err, markup)
	}
	return root
}

func display(t *testing.T, source string) string {
	t.Helper()
	markup, err := new(Typesetter).Display(source)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return markup
}

func lines(t testing.TB, path string) []string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(`(?m)^[^#\n].*`).FindAllString(string(data), -1)
}

func TestShapes(t *testing.T) {
	cases := lines(t, "testdata/cases.txt")
	for i := 0; i < len(cases); i += 2 {
		if got := parse(t, display(t, cases[i])).Children[0].content(); got != cases[i+1] {
			t.Errorf("%s\n got %s\nwant %s", cases[i], got, cases[i+1])
		}
	}
}

func TestSpacingFollowsTeX(t *testing.T) {
	gap := regexp.MustCompile(`(?:space|width)="(0\.\d+)em"`)
	for source, want := range map[string]string{
		`a+b`:      "0.222 0.222",
		`-a`:       "",
		`a=-b`:     "0.278 0.278",
		`x_{k-1}`:  "",
		`(a,b)`:    "0.167",
		`2\sin x`:  "0.167 0.167",
		`\sin(x)`:  "",
		`0{,}5`:    "",
		`a:=b`:     "0.278 0.278",
		`a\,{+}b`:  "0.167",
		`a\mid b`:  "0.278 0.278",
		`a\bmod b`: "0.222 0.222",
	} {
		var got []string
		for _, m := range gap.FindAllStringSubmatch(display(t, source), -1) {
			got = append(got, m[1])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: gaps %q, want %q", source, got, want)
		}
	}
}

func TestInlineBreaksAfterOuterOperators(t *testing.T) {
	markup, err := new(Typesetter).Inline(`a = (b + c) - d`)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := parse(t, markup).content(), "math(a =) math(( b + c ) −) math(d)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSourceIsKeptAndEscapedOnce(t *testing.T) {
	const source = `a<b \text{"><script>}`
	markup := display(t, source)
	parse(t, markup)
	if !strings.Contains(markup, `data-tex="`+html.EscapeString(source)+`"`) {
		t.Errorf("no source in %s", markup)
	}
}

func TestMacrosLastForTheDocument(t *testing.T) {
	var ts Typesetter
	if _, err := ts.Inline(`\def\x{y} \def\loop{\loop} \loop`); err == nil {
		t.Error("an endless macro was accepted")
	}
	if markup, err := ts.Inline(`\x`); err != nil || !strings.Contains(markup, "<mi>y</mi>") {
		t.Errorf("got %s, %v", markup, err)
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for source, want := range map[string]string{
		`\foo`:                            `unknown command \foo`,
		`\frac{a}`:                        "an argument is missing",
		`{a`:                              "} is missing",
		`a}`:                              "unexpected }",
		`a & b`:                           "unexpected &",
		`x^1^2`:                           "double superscript",
		`x_1_2`:                           "double subscript",
		`\left( x`:                        `\right is missing`,
		`\left x \right)`:                 `\left must be followed by a delimiter`,
		`\begin{tikzcd}\end{tikzcd}`:      `unknown environment "tikzcd"`,
		`\begin{matrix}a\end{cases}`:      `\begin{matrix} ends with \end{cases}`,
		`\begin{array}{p}a\end{array}`:    "unknown column type 'p'",
		`\color{red;position:fixed}x`:     "is not a colour",
		`\hspace{9999em}`:                 "is not a length",
		`a \tag1 \tag2`:                   `more than one \tag`,
		`\def\a{\a\a}\a`:                  "expands without end",
		`\def\a#1{\a{#1#1}}\a x`:          "expands without end",
		strings.Repeat("{", 5000):         "nested more than 100 deep",
		strings.Repeat(`\sqrt`, 5000):     "nested more than 100 deep",
		strings.Repeat(`\left(`, 5000):    "nested more than 100 deep",
		strings.Repeat(`a\over`+" ", 500): "nested more than 100 deep",
		strings.Repeat(`\textstyle`, 500): "nested more than 100 deep",
		strings.Repeat("x", MaxLength+1):  "the limit is 65536",
	} {
		if _, err := new(Typesetter).Display(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: error %v, want %q", source, err, want)
		}
	}
	display(t, strings.Repeat("{", MaxDepth)+"x"+strings.Repeat("}", MaxDepth))
	display(t, strings.Repeat(`\frac{1}{1+`, MaxDepth)+"x"+strings.Repeat("}", MaxDepth))
}

func TestEveryNamedCommandTypesets(t *testing.T) {
	for name := range symbols() {
		parse(t, display(t, "a "+name+" b"))
	}
	for name := range standardMacros() {
		parse(t, display(t, "a "+name+"{red}{y}"))
	}
	for name, env := range environments {
		argument := ""
		if env.columns == "" || env.counted {
			argument = "{c}"
		}
		parse(t, display(t, `\begin{`+name+`}`+argument+`a & b \\ c \end{`+name+`}`))
	}
}

func TestAPapersFormulas(t *testing.T) {
	paper, err := os.ReadFile(testpeer.Data(t, "papers", "sources", "intensity.txt"))
	if err != nil {
		t.Fatal(err)
	}
	formulas := regexp.MustCompile(`(?s)\$\$(.+?)\$\$|\$([^$]+)\$`).FindAllStringSubmatch(string(paper), -1)
	if len(formulas) < 100 {
		t.Fatalf("only %d formulas", len(formulas))
	}
	for _, m := range formulas {
		parse(t, display(t, m[1]+m[2]))
	}
}

func FuzzTypeset(f *testing.F) {
	for _, line := range append(lines(f, "testdata/gallery.tex"), lines(f, "testdata/cases.txt")...) {
		f.Add(line)
	}
	notXML := regexp.MustCompile(`[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffd}-\x{ffff}]`)
	f.Fuzz(func(t *testing.T, source string) {
		var ts Typesetter
		if expanded := new(Typesetter).Expand(source); expanded != source && !strings.Contains(source, `\`) {
			t.Errorf("a formula with no command became %q", expanded)
		}
		for _, typeset := range []func(string) (string, error){ts.Inline, ts.Display} {
			if markup, err := typeset(source); err == nil && !notXML.MatchString(source) {
				parse(t, markup)
			}
		}
	})
}

func BenchmarkDisplay(b *testing.B) {
	gallery := lines(b, "testdata/gallery.tex")
	for b.Loop() {
		var ts Typesetter
		for _, line := range gallery {
			if _, err := ts.Display(line); err != nil {
				b.Fatal(err)
			}
		}
	}
}
