package nb

import (
	"encoding/json"
	"fmt"
	"strings"
)

// Bundle is one output in several forms, keyed by MIME type. A front end shows the
// richest form that it knows, and "text/plain" is printed outside a notebook.
//
// A string is sent as text, a []byte as binary data, and any other value as JSON.
type Bundle map[string]any

// Display shows a bundle below the cell.
func Display(b Bundle) { Update("", b) }

// Update shows a bundle in place of the last one with the same id, even if
// another cell showed that one. The first use of an id adds a new output.
func Update(id string, b Bundle) {
	if kernel := connect(); kernel != nil {
		Check(kernel.display(id, Must(b.wireForm())))
	} else if text, ok := b["text/plain"].(string); ok {
		fmt.Println(strings.TrimSuffix(text, "\n"))
	}
}

// Markdown shows Markdown, with TeX between dollar signs.
func Markdown(source string) {
	Display(Bundle{"text/markdown": source, "text/plain": source})
}

// HTML shows a fragment of HTML.
func HTML(source string) {
	Display(Bundle{"text/html": source, "text/plain": source})
}

// wireForm reduces values to the few types that GoNB decodes: any other type,
// or a NaN, would make it drop output without a word.
func (b Bundle) wireForm() (map[string]any, error) {
	data := make(map[string]any, len(b))
	for mime, value := range b {
		switch value.(type) {
		case string, []byte:
		default:
			text, err := json.Marshal(value)
			if err == nil {
				value = nil
				err = json.Unmarshal(text, &value)
			}
			if err != nil {
				return nil, fmt.Errorf("nb: cannot display %s: %w", mime, err)
			}
		}
		data[mime] = value
	}
	return data, nil
}
