package result

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rederive/rederive/report/internal/notebook"
)

// Format is the newest version of the claim and figure outputs, and of claims.json.
const Format = 1

// ErrNewer marks data in a format that a later release writes.
var ErrNewer = errors.New("upgrade rederive")

var (
	figureName  = regexp.MustCompile(`^[\pL\pN][\pL\pN\pM._-]*$`)
	failedShell = regexp.MustCompile(`(?m)\bexit status \d+$`)
)

// Collect gathers the claims, figures and warnings of an executed notebook.
// The error lists the outputs that were refused; the result holds all the others.
func Collect(file string, nb *notebook.Notebook) (*Notebook, error) {
	n := &Notebook{File: file, Executed: nb, Warnings: slices.Clone(nb.Warnings)}
	var errs []error
	drawn := map[string]string{}
	for i, cell := range nb.Cells {
		failed := slices.ContainsFunc(cell.Outputs, func(out notebook.Output) bool { return out.Type == notebook.Error })
		for j, out := range cell.Outputs {
			err := errors.Join(n.addClaim(cell.ID, j, out.Data), n.addFigure(cell.ID, j, out.Data, drawn))
			if err != nil {
				errs = append(errs, fmt.Errorf("%s: %s: %w", file, nb.CellName(i), err))
			}
			if out.Name == "stderr" && !failed {
				for _, status := range failedShell.FindAllString(out.Text, 10) {
					n.Warnings = append(n.Warnings, notebook.Warning{Cell: cell.ID, Message: "a command failed with " + status})
				}
			}
		}
	}
	return n, errors.Join(append(errs, CheckUnique(n.Claims))...)
}

func (n *Notebook) addClaim(cell string, output int, data notebook.Bundle) error {
	payload, ok := data[ClaimMIME]
	if !ok {
		return nil
	}
	fields, err := payloadFields(payload)
	if err != nil {
		return fmt.Errorf("claim: %w", err)
	}
	var c Claim
	if err = decode(fields, &c); err == nil {
		err = c.settle()
	}
	if err != nil {
		return fmt.Errorf("claim %.80q: %w", fields.Text("id"), err)
	}
	c.Paper = cmp.Or(c.Paper, n.Name())
	c.Notebook, c.Cell, c.Output = n.File, cell, output
	n.Claims = append(n.Claims, c)
	return nil
}

func (n *Notebook) addFigure(cell string, output int, data notebook.Bundle, seen map[string]string) error {
	payload, ok := data[FigureMIME]
	if !ok {
		return nil
	}
	fields, err := payloadFields(payload)
	if err != nil {
		return fmt.Errorf("figure: %w", err)
	}
	for _, key := range []string{"name", "caption", "svg", "csv"} {
		if _, ok := fields[key].(string); !ok && fields[key] != nil {
			return fmt.Errorf("figure: field %q must be a string", key)
		}
	}
	f := Figure{
		Name: fields.Text("name"), Caption: fields.Text("caption"), SVG: fields.Text("svg"), CSV: fields.Text("csv"),
		Cell: cell, Output: output,
	}
	if !IsFigureName(f.Name) {
		return fmt.Errorf("figure name %.80q: want up to 60 letters, digits, dots, dashes or underscores, starting with a letter or digit", f.Name)
	}
	if f.SVG == "" {
		return fmt.Errorf("figure %q: field \"svg\" is missing", f.Name)
	}
	if png, ok := data.Text("image/png"); ok {
		if f.PNG, err = base64.StdEncoding.DecodeString(png); err != nil {
			return fmt.Errorf("figure %q: image/png: %w", f.Name, err)
		}
	}
	key := strings.ToLower(f.Name) // some file systems ignore case
	if first, ok := seen[key]; ok {
		return fmt.Errorf("duplicate figure name %q, first used in cell %s", f.Name, first)
	}
	seen[key] = cell
	n.Figures = append(n.Figures, f)
	return nil
}

// IsFigureName reports whether name is allowed for a figure, and so safe as a file name.
func IsFigureName(name string) bool {
	return utf8.RuneCountInString(name) <= 60 && figureName.MatchString(name)
}

func payloadFields(payload any) (notebook.Object, error) {
	fields, ok := payload.(map[string]any)
	if !ok {
		return nil, errors.New("the output must be a JSON object")
	}
	var header struct {
		Format float64 `json:"format"`
	}
	if err := decode(notebook.Object{"format": fields["format"]}, &header); err != nil {
		return nil, err
	}
	return fields, CheckFormat(header.Format)
}

// CheckFormat refuses a format that this release cannot read.
func CheckFormat(version float64) error {
	switch {
	case version > Format:
		return fmt.Errorf("format %v is newer than this version of rederive, which reads format %d; %w", version, Format, ErrNewer)
	case version != Format:
		return fmt.Errorf("field \"format\" is missing or invalid, want %d", Format)
	}
	return nil
}

func decode(fields notebook.Object, v any) error {
	data, err := json.Marshal(fields)
	if err != nil {
		return err
	}
	err = json.Unmarshal(data, v)
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("field %q cannot be a JSON %s", mistyped.Field, mistyped.Value)
	}
	return err
}
