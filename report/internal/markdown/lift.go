package markdown

import (
	"iter"
	"regexp"
	"strconv"
	"strings"
)

// formula is math that has been lifted out of Markdown.
type formula struct {
	source  string // with its delimiters
	tex     string
	display bool
}

// A formula's index stands in its place between two noncharacters, which Markdown takes for letters.
const markStart, markEnd = "\uFDD0", "\uFDD1"

var cleanSource = strings.NewReplacer("\r\n", "\n", "\r", "\n", markStart, "", markEnd, "")

// replaceMarks puts back each formula of lifted text as show returns it, and passes the rest through plain.
func replaceMarks(lifted string, formulas []formula, plain func(string) string, show func(index int) string) string {
	var out strings.Builder
	for i, part := range strings.Split(lifted, markStart) {
		digits, rest, closed := strings.Cut(part, markEnd)
		if index, err := strconv.Atoi(digits); i > 0 && closed && err == nil && 0 <= index && index < len(formulas) {
			out.WriteString(show(index))
			part = rest
		}
		out.WriteString(plain(part))
	}
	return out.String()
}

func unchanged(s string) string { return s }

// restore undoes liftMath.
func restore(lifted string, formulas []formula) string {
	return replaceMarks(lifted, formulas, unchanged, func(i int) string { return formulas[i].source })
}

// liftMath replaces each formula with a mark.
func liftMath(source string) (lifted string, formulas []formula) {
	source = cleanSource.Replace(strings.TrimPrefix(source, "\uFEFF"))
	var out strings.Builder
	for block, isCode := range blocks(source) {
		if isCode {
			out.WriteString(block)
			continue
		}
		block = flattened(block)
		s := mathScanner{text: block, found: map[string]int{}}
		for s.pos < len(block) {
			f, length := s.next()
			if f.source == "" {
				out.WriteString(block[s.pos : s.pos+length])
			} else {
				out.WriteString(markStart + strconv.Itoa(len(formulas)) + markEnd)
				formulas = append(formulas, f)
			}
			s.pos += length
		}
	}
	return out.String(), formulas
}

// flattened makes text of each line that opens lists or quotes absurdly deep,
// on which goldmark would take quadratic time.
func flattened(block string) string {
	const deepest = 100
	var out strings.Builder
	for line := range strings.Lines(block) {
		if len(line) > deepest {
			prefix := containerPrefix.FindString(line)
			if len(prefix)-strings.Count(prefix, " ") > deepest {
				first := strings.IndexAny(line, ">-+*.)")
				line = line[:max(first, 0)] + `\` + line[max(first, 0):]
			}
		}
		out.WriteString(line)
	}
	return out.String()
}

var fenceLine = regexp.MustCompile("^(?:[ \t>]|[-+*] |\\d+[.)] )*(`{3,}|~{3,})([^`]*)$")

// blocks splits Markdown into fenced code, for which it yields true, and runs of lines that end with a blank one.
// No formula reaches from one into the next, so a blank line ends no run while a line "$$" waits for its closer.
func blocks(source string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		start, end, fence := 0, 0, ""
		dollars, inDisplay, lastCloser := 0, false, strings.LastIndex(source, "$$")
		flush := func() bool {
			block := source[start:end]
			start, dollars, inDisplay = end, 0, false
			return yield(block, fence != "")
		}
		for line := range strings.Lines(source) {
			var m []string
			if strings.Contains(line, "```") || strings.Contains(line, "~~~") {
				m = fenceLine.FindStringSubmatch(line)
			}
			opens := fence == "" && m != nil
			closes := fence != "" && m != nil && strings.HasPrefix(m[1], fence) && strings.TrimSpace(m[2]) == ""
			if opens {
				if !flush() {
					return
				}
				fence = m[1]
			}
			end += len(line)
			if n := strings.Count(line, "$$"); n > 0 {
				dollars += n
				inDisplay = dollars%2 == 1 && strings.TrimSpace(line) == "$$" && end <= lastCloser
			}
			if closes || fence == "" && !inDisplay && strings.TrimSpace(line) == "" {
				if !flush() {
					return
				}
				fence = ""
			}
		}
		flush()
	}
}
