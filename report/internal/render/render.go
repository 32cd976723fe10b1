// Package render turns executed notebooks into pages for people, in HTML and Markdown.
package render

import (
	"fmt"
	"html"
	"io/fs"
	"strings"

	"github.com/rederive/rederive/report/internal/notebook"
	"github.com/rederive/rederive/report/internal/result"
)

// Warning is something in a notebook that could not be shown as its author meant.
type Warning struct {
	File string // the notebook's file name
	notebook.Warning
}

func (w Warning) String() string { return w.File + ": " + w.Warning.String() }

// Options say how a single notebook is rendered.
type Options struct {
	// Trust keeps the notebook's scripts, styles and remote images.
	Trust bool
	// Dir is the notebook's folder, from which the images that it names are embedded. It may be nil.
	Dir fs.FS
}

// Site returns the pages of a report by their paths in its folder.
func Site(r *result.Report, _ fs.FS) (map[string][]byte, []Warning, error) {
	files := map[string][]byte{}
	var index strings.Builder
	for _, n := range r.Notebooks {
		files[n.Page()+".html"], files[n.Page()+".md"] = asHTML(plain(n)), asMarkdown(plain(n))
		fmt.Fprintf(&index, "%s: %d claims\n", n.Name(), len(n.Claims))
	}
	files["index.html"], files["report.md"] = asHTML(index.String()), asMarkdown(index.String())
	return files, nil, nil
}

// HTML returns one notebook as a page that needs no other file.
func HTML(n *result.Notebook, _ Options) ([]byte, []Warning, error) {
	return asHTML(plain(n)), nil, nil
}

// Markdown returns one notebook as a document that needs no other file.
func Markdown(n *result.Notebook, _ Options) ([]byte, []Warning, error) {
	return asMarkdown(plain(n)), nil, nil
}

func plain(n *result.Notebook) string {
	var b strings.Builder
	for _, c := range n.Executed.Cells {
		b.WriteString(c.Source + "\n")
		for _, out := range c.Outputs {
			text, _ := out.Data.Text("text/plain")
			b.WriteString(out.Text + text + "\n")
		}
	}
	return b.String()
}

func asHTML(text string) []byte {
	return []byte(`<!doctype html><meta charset="utf-8"><pre>` + html.EscapeString(text) + "</pre>\n")
}

func asMarkdown(text string) []byte { return []byte("<pre>" + html.EscapeString(text) + "</pre>\n") }
