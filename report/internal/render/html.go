package render

import (
	"bytes"
	"embed"
	"fmt"
	"html"
	"html/template"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/rederive/rederive/report/internal/markdown"
	"github.com/rederive/rederive/report/internal/notebook"
	"github.com/rederive/rederive/report/internal/tex"
)

var (
	//go:embed assets/*.html
	templateFiles embed.FS
	//go:embed assets/base.css
	baseCSS string
	//go:embed assets/claims.css
	claimsCSS string
	//go:embed assets/cells.css
	cellsCSS string
	//go:embed assets/report.js
	script string

	styleSheet = baseCSS + claimsCSS + cellsCSS + tex.CSS
)

const fontFile = "latinmodern-math.otf"

func fontFace(address string) string {
	return "/* Latin Modern Math, by GUST e-foundry, under the GUST Font License. */\n" +
		`@font-face { font-family: "Latin Modern Math"; src: url("` + address + `"); }` + "\n"
}

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"script":     func() template.JS { return template.JS(script) },
		"cellAnchor": cellAnchor,
		"powers":     raisePowers,
		"count":      count,
		"row":        func(c *claim, page string) row { return row{c, page} },
	}).ParseFS(templateFiles, "assets/*.html"))
})

// row is a claim as seen from a page: its own if Page is empty.
type row struct {
	*claim
	Page string
}

var (
	powerOfTen = regexp.MustCompile(`×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+`)
	lowered    = strings.NewReplacer("×10", "", "⁻", "−", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
)

// raisePowers escapes text and sets its exponents in the text's own font, which Unicode's are often not.
func raisePowers(text string) template.HTML {
	return template.HTML(powerOfTen.ReplaceAllStringFunc(html.EscapeString(text), func(power string) string {
		return "×10<sup>" + lowered.Replace(power) + "</sup>"
	}))
}

func execute(name string, data any) ([]byte, error) {
	var out bytes.Buffer
	err := templates().ExecuteTemplate(&out, name, data)
	return out.Bytes(), err
}

// htmlPage is what the template of a notebook's page shows.
type htmlPage struct {
	*document
	Heading, Lead template.HTML
	Cells         []htmlCell
	Contents      []entry
	Style         template.CSS // of a page that stands alone
}

type entry struct {
	Anchor string
	Label  template.HTML
}

type htmlCell struct {
	ID      string
	Prose   template.HTML
	Code    template.HTML
	Lines   int
	Open    bool
	Outputs []htmlOutput
}

// CodeAnchor names the cell's code. A link to it unfolds it.
func (c htmlCell) CodeAnchor() string { return codeAnchor(c.ID) }

type htmlOutput struct {
	Claims claims
	Figure *figure
	HTML   template.HTML
}

func (d *document) html() ([]byte, error) {
	converter := d.newPage()
	p := htmlPage{document: d}
	head := htmlFormat{d.openingLinks("html"), converter}
	p.Heading = template.HTML(converter.Inline(d.opening.Title, head))
	p.Lead = template.HTML(converter.HTML(d.opening.Lead, head))
	if d.TitleHTML = p.Heading; strings.Contains(string(p.Heading), "<a") { // it will be the text of links
		d.TitleHTML = template.HTML(html.EscapeString(d.TitleText))
	}
	for i, cell := range d.Executed.Cells {
		p.Cells = append(p.Cells, htmlFormat{cellLinks{d, cell, "html"}, converter}.cellAt(i))
	}
	for _, h := range converter.Headings {
		if h.Level <= 2+converter.Demote {
			p.Contents = append(p.Contents, entry{h.Anchor, template.HTML(h.HTML)})
		}
	}
	if d.Site == nil {
		p.Style = template.CSS(styleSheet)
		if converter.HasMath {
			p.Style += template.CSS(fontFace(markdown.DataURL("font/otf", tex.Font())))
		}
	}
	return execute("notebook", p)
}

func (d *document) openingLinks(format string) cellLinks {
	links := cellLinks{document: d, format: format}
	if d.titleCell >= 0 {
		links.cell = d.Executed.Cells[d.titleCell]
	}
	return links
}

// htmlFormat writes one cell in HTML.
type htmlFormat struct {
	cellLinks
	converter *markdown.Page
}

var htmlOrder = []string{"text/html", "text/markdown", "image", "text/latex", "application/javascript", "application/json", "text/plain"}

func (f htmlFormat) cellAt(index int) htmlCell {
	shown := htmlCell{ID: f.cell.ID, Open: f.showsCode(f.cell)}
	switch f.cell.Type {
	case notebook.Markdown:
		shown.Prose = template.HTML(f.fromMarkdown(f.prose(index)))
	case notebook.Raw:
		shown.Prose = template.HTML(f.text("raw", f.cell.Source))
	case notebook.Code:
		outputs := f.outputs(f.cell)
		shown.Code, shown.Lines = f.source(outputs)
		for _, out := range outputs {
			part := htmlOutput{Claims: out.claims, Figure: out.figure}
			if out.printed != nil {
				part.HTML = template.HTML(f.text(out.printed.stream, out.printed.text.String()))
			} else if out.display != nil {
				part.HTML = template.HTML(f.show(out.display, f, htmlOrder))
			}
			shown.Outputs = append(shown.Outputs, part)
		}
	}
	return shown
}

// source highlights the cell's code, with an anchor on each line that makes a claim.
func (f htmlFormat) source(outputs []output) (code template.HTML, count int) {
	if strings.TrimSpace(f.cell.Source) == "" && outputs == nil {
		return "", 0
	}
	lines := markdown.Highlight(f.cell.Source, f.language(f.cell))
	anchors := map[int]string{}
	for _, out := range outputs {
		for _, c := range out.claims {
			anchors[c.line-1] = c.CodeAnchor()
		}
	}
	var out strings.Builder
	for i, line := range lines {
		if anchor, ok := anchors[i]; ok {
			line = `<span id="` + anchor + `">` + line + "</span>"
		}
		out.WriteString(line + "\n")
	}
	return template.HTML(out.String()), len(lines)
}

func (f htmlFormat) fromHTML(markup string) string {
	return f.unlessEmpty(f.converter.Fragment(markup, f))
}

func (f htmlFormat) fromMarkdown(source string) string { return f.converter.HTML(source, f) }

func (htmlFormat) image(address, alt string, width int) string { return imageTag(address, alt, width) }

func imageTag(address, alt string, width int) string {
	size := ""
	if width > 0 {
		size = ` width="` + strconv.Itoa(width) + `"`
	}
	return fmt.Sprintf(`<img src="%s" alt="%s"%s>`, address, html.EscapeString(strings.Join(strings.Fields(alt), " ")), size)
}

func (htmlFormat) code(source, language string) string {
	return "<pre><code>" + strings.Join(markdown.Highlight(source, language), "\n") + "</code></pre>"
}

func (htmlFormat) text(stream, text string) string {
	markup := terminalHTML(text)
	if strings.TrimSpace(markup) == "" {
		return ""
	}
	return `<pre class="` + stream + `"><samp>` + markup + "</samp></pre>"
}
