package render

import (
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/rederive/rederive/report/internal/notebook"
)

// cellLinks resolves the addresses in one cell, for a page in one format.
type cellLinks struct {
	*document
	cell   notebook.Cell
	format string
}

func (l cellLinks) Warn(message string) { l.warn(l.cell.ID, message) }

func (l cellLinks) Image(address string) string {
	if name, ok := strings.CutPrefix(address, "attachment:"); ok {
		for _, key := range []string{name, unescaped(name)} {
			if image, ok := imageIn(l.cell.Attachments[key]); ok {
				return l.embed(image)
			}
		}
		l.Warn(fmt.Sprintf("it has no attached image %.80q", unescaped(name)))
		return ""
	}
	if inline, ok := strings.CutPrefix(address, "data:"); ok {
		header, content, _ := strings.Cut(inline, ",")
		mime, _, _ := strings.Cut(header, ";")
		if image, ok := imageIn(notebook.Bundle{mime: unescaped(content)}); ok {
			return l.embed(image)
		}
		l.Warn("an embedded image is damaged or of an unknown type")
		return ""
	}
	name, isLocal := localPath(address)
	if isLocal {
		return l.localImage(name, address)
	}
	if l.Site == nil && l.Trust {
		return address
	}
	l.Warn(fmt.Sprintf("the image %.80q needs the network, so it is shown as a link", address))
	return ""
}

func (l cellLinks) localImage(name, address string) string {
	if href := l.figureFile(name); href != "" {
		return href
	}
	folder := "the notebook's folder"
	if l.Site != nil {
		folder, name = "the project", path.Join("notebooks", name)
	}
	for _, t := range imageTypes {
		if l.Dir != nil && strings.EqualFold(path.Ext(name), "."+t.ext) {
			if data, err := fs.ReadFile(l.Dir, name); err == nil {
				return l.embed(file{t, data})
			}
		}
	}
	l.Warn(fmt.Sprintf("there is no image %.80q in %s", name, folder))
	if l.Site == nil {
		return address // it may lie beside the page
	}
	return ""
}

// Link leads from notebook to page, and drops what would lead out of a report's folder.
func (l cellLinks) Link(address string) string {
	name, isLocal := localPath(address)
	if l.Site == nil || !isLocal || strings.HasPrefix(address, "#") {
		return address
	}
	for _, d := range l.Site.Documents {
		if name == d.File || name == d.Page()+".html" || name == d.Page()+".md" {
			if _, fragment, ok := strings.Cut(address, "#"); ok {
				return d.Href(l.format) + "#" + escapeName(unescaped(fragment))
			}
			return d.Href(l.format)
		}
	}
	return l.figureFile(name)
}

// figureFile finds in the report a figure that a notebook names in the project's baseline.
func (l cellLinks) figureFile(name string) string {
	if name = strings.TrimPrefix(name, "../"); l.Site != nil && l.Site.figures[name] {
		return escapePath(name)
	}
	return ""
}

var remoteAddress = regexp.MustCompile(`^\s*(?:[A-Za-z][A-Za-z0-9+.-]*:|[/\\]{2})`)

func localPath(address string) (name string, ok bool) {
	if i := strings.IndexAny(address, "?#"); i >= 0 {
		address = address[:i]
	}
	return path.Clean(unescaped(address)), !remoteAddress.MatchString(address)
}

func unescaped(s string) string {
	if plain, err := url.PathUnescape(s); err == nil {
		return plain
	}
	return s
}
