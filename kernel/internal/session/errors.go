package session

import (
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/rederive/rederive/internal/jupyter"
	"github.com/rederive/rederive/kernel/internal/decl"
)

// failure makes an error of plain text. Front ends show only its traceback,
// and logs often only its value, so the value leaves out just the quoted source.
func failure(name, text string) *jupyter.Error {
	lines := strings.Split(text, "\n")
	var summary []string
	for _, line := range lines {
		if !strings.HasPrefix(line, "    ") {
			summary = append(summary, line)
		}
	}
	return &jupyter.Error{Name: name, Value: strings.Join(summary, "\n"), Traceback: lines}
}

// places translates mentions of the generated file, such as main.go:12:3, into places in cells.
type places struct {
	program decl.Program
	mention *regexp.Regexp
}

func newPlaces(program decl.Program, dir string) places {
	// Under -trimpath, the module's path stands for its folder.
	file := `(?:` + regexp.QuoteMeta(dir) + `/|\S*` + filepath.Base(dir) + `/|\./)?main(?:_test)?\.go`
	return places{program, regexp.MustCompile(`(^|\s)` + file + `:(\d+)(?::(\d+))?`)}
}

func (p places) locate(match []string) (decl.Position, bool) {
	line, _ := strconv.Atoi(match[2])
	column, _ := strconv.Atoi(match[3]) // It is 0 if there is none.
	return p.program.Locate(line, column)
}

func (p places) translate(text string) string {
	if !strings.Contains(text, ".go:") {
		return text
	}
	return p.mention.ReplaceAllStringFunc(text, func(mention string) string {
		match := p.mention.FindStringSubmatch(mention)
		if at, ok := p.locate(match); ok {
			return match[1] + at.String()
		}
		return mention
	})
}

// buildFailure restates the go tools' messages in terms of cells, quoting the lines that they are about.
func buildFailure(program decl.Program, dir string, err error) *jupyter.Error {
	p := newPlaces(program, dir)
	var explained []string
	for _, message := range toolMessage.FindAllString(err.Error(), -1) {
		if strings.HasPrefix(message, "# ") { // The go command heads its messages with the package.
			continue
		}
		at, located := decl.Position{}, false
		if match := p.mention.FindStringSubmatch(message); match != nil && strings.HasPrefix(message, match[0]+": ") {
			message = message[len(match[0])+2:]
			at, located = p.locate(match)
		}
		if message = p.translate(message); located {
			message = at.Explain(message)
		}
		explained = append(explained, message)
	}
	return failure("BuildError", strings.Join(explained, "\n"))
}

// toolMessage matches a line and the indented ones that continue it.
var toolMessage = regexp.MustCompile(`.+(\n\t.*)*`)
