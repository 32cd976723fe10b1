package render

import (
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/rederive/rederive/report/internal/markdown"
	"github.com/rederive/rederive/report/internal/notebook"
)

var escape = markdown.Escape

// blocks is Markdown being written.
type blocks []string

func (b *blocks) add(blocks ...string) {
	for _, block := range blocks {
		if strings.TrimSpace(block) != "" {
			*b = append(*b, block)
		}
	}
}

func (b blocks) bytes() []byte { return []byte(strings.Join(b, "\n\n") + "\n") }

var inTableCell = strings.NewReplacer("|", "&#124;", "\n", "&#10;", "\r", "&#13;")

func anchor(name string) string {
	return `<a id="` + inTableCell.Replace(html.EscapeString(name)) + `"></a>`
}

func link(text, address string) string { return "[" + text + "](" + address + ")" }

func table(header []string, rows [][]string) string {
	lines := []string{"| " + strings.Join(header, " | ") + " |", strings.Repeat("| --- ", len(header)) + "|"}
	for _, cells := range rows {
		lines = append(lines, "| "+strings.Join(cells, " | ")+" |")
	}
	return strings.Join(lines, "\n")
}

func (d *document) markdown() []byte {
	converter := d.newPage()
	var cells blocks
	head := markdownFormat{d.openingLinks("md"), converter}
	title := (&markdown.Page{Trust: d.Trust}).GitHub("# "+d.opening.Title, head)
	lead := head.fromMarkdown(d.opening.Lead)
	for i, cell := range d.Executed.Cells {
		cells.add(markdownFormat{cellLinks{d, cell, "md"}, converter}.cellAt(i)...)
	}

	var b blocks
	b.add(title, lead)
	if d.Site != nil {
		b.add(link("Reproduction report", "report.md") + " · " + link("this page in HTML", d.Href("html")) + " · " +
			link("executed notebook", d.NotebookHref()))
	}
	b.add(noticesMarkdown(d))
	if !d.IsGuide {
		b.add(scopeMarkdown(d.Scope(), d.Claims), kindsMarkdown(d.Claims), "## Findings", findingsMarkdown(d.Claims, ""), "## Claims")
		for _, g := range d.Claims.Groups() {
			b.add("### "+g.Name, "*"+capitalized(g.Meaning)+".*", claimsMarkdown(g.Claims))
		}
		b.add(d.figureList()...)
		b.add("## Derivation")
	}
	b.add(cells...)
	if d.Site != nil {
		b.add("## Provenance", factsMarkdown(d.Facts()), d.parametersMarkdown())
	}
	return b.bytes()
}

func capitalized(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

func (d *document) figureList() []string {
	if len(d.Figures) == 0 || d.Site == nil {
		return nil
	}
	var rows [][]string
	for _, f := range d.Figures {
		rows = append(rows, []string{link(escape(f.Name), "#"+escapeName(f.Anchor())), escape(f.Caption), f.fileLinks()})
	}
	return []string{"## Figures", table([]string{"Figure", "Shows", "Files"}, rows)}
}

func (f *figure) fileLinks() string {
	var links []string
	for _, file := range f.Downloads {
		links = append(links, link(file.Label, string(file.Href)))
	}
	return strings.Join(links, " · ")
}

func (d *document) parametersMarkdown() string {
	if len(d.Parameters) == 0 {
		return ""
	}
	var rows [][]string
	for _, p := range d.Parameters {
		rows = append(rows, []string{escape(p.Name), escape(p.Value), escape(p.Default), escape(p.Doc)})
	}
	return table([]string{"Parameter", "Value", "Default", "Meaning"}, rows)
}

// markdownFormat writes one cell in Markdown.
type markdownFormat struct {
	cellLinks
	converter *markdown.Page
}

var markdownOrder = []string{"text/markdown", "image", "text/latex", "text/html", "application/javascript", "application/json", "text/plain"}

// cellAt begins with an anchor, which also ends any list that the cell before left open.
func (f markdownFormat) cellAt(index int) blocks {
	b := blocks{anchor(cellAnchor(f.cell.ID))}
	switch f.cell.Type {
	case notebook.Markdown:
		b.add(f.fromMarkdown(f.prose(index)))
	case notebook.Raw:
		b.add(f.text("raw", f.cell.Source))
	case notebook.Code:
		b.add(f.source())
		for _, out := range f.outputs(f.cell) {
			b.add(f.output(out)...)
		}
	}
	return b
}

func (f markdownFormat) source() string {
	if strings.TrimSpace(f.cell.Source) == "" {
		return ""
	}
	code := f.code(f.cell.Source, f.language(f.cell))
	if f.showsCode(f.cell) {
		return code
	}
	return "<details><summary>Code</summary>\n\n" + code + "\n\n</details>"
}

func (f markdownFormat) output(out output) []string {
	switch {
	case out.printed != nil:
		return []string{f.text(out.printed.stream, out.printed.text.String())}
	case out.claims != nil:
		return []string{verdictsMarkdown(out.claims)}
	case out.figure != nil:
		caption := escape(out.figure.Caption)
		if f.Site != nil {
			caption += " (" + out.figure.fileLinks() + ")"
		}
		return []string{anchor(out.figure.Anchor()), f.image(string(out.figure.Downloads[0].Href), out.figure.Name, 0), caption}
	}
	shown := f.show(out.display, f, markdownOrder)
	if strings.HasPrefix(shown, " ") || strings.HasPrefix(shown, "\t") {
		return []string{"<!-- -->", shown} // or it would continue a list
	}
	return []string{shown}
}

// GitHub prints what these elements hold, such as the style sheet before each table of pandas.
var (
	styleElement  = regexp.MustCompile(`(?is)<style[\s>].*?</style\s*>`)
	scriptElement = regexp.MustCompile(`(?is)<script[\s>].*?</script\s*>`)
)

func (f markdownFormat) fromHTML(markup string) string {
	markup = styleElement.ReplaceAllString(markup, "")
	if f.Site != nil { // its HTML page has the scripts
		if markup = scriptElement.ReplaceAllString(markup, ""); tagOrSpace.MatchString(markup) {
			return ""
		}
	}
	return f.unlessEmpty(f.converter.GitHubFragment(markup, f))
}

func (f markdownFormat) fromMarkdown(source string) string { return f.converter.GitHub(source, f) }

func (markdownFormat) image(address, alt string, width int) string {
	if width > 0 {
		return imageTag(address, alt, width)
	}
	return "!" + link(escape(alt), address)
}

func (markdownFormat) code(source, language string) string {
	return markdown.CodeBlock(source, language)
}

func (markdownFormat) text(_, text string) string {
	if text = terminalText(text); strings.TrimSpace(text) == "" {
		return ""
	}
	return markdown.CodeBlock(text, "text")
}

func noticesMarkdown(documents ...*document) string {
	var lines []string
	for _, d := range documents {
		for _, w := range d.Notices() {
			place := escape(d.File)
			if w.Cell != "" {
				page := ""
				if d.Site != nil {
					page = d.Href("md")
				}
				place += ", " + link("cell "+escape(w.Cell), page+"#"+escapeName(cellAnchor(w.Cell)))
			}
			lines = append(lines, fmt.Sprintf("> - %s: %s", place, escape(w.Message)))
		}
	}
	if lines == nil {
		return ""
	}
	return "> [!WARNING]\n" + strings.Join(lines, "\n")
}
