// Package execute runs a notebook's cells on a Jupyter kernel, which it starts as a process.
package execute

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/rederive/rederive/internal/jupyter"
	"github.com/rederive/rederive/report/internal/notebook"
)

// The ways in which a cell can end a run.
var (
	ErrCellFailed  = errors.New("failed")
	ErrTimeout     = errors.New("timed out")
	ErrKernelDied  = errors.New("the kernel died")
	ErrOutputLimit = errors.New("too much output")
)

// maxExcerpt bounds, in bytes, each piece of a kernel's text that an error quotes.
const maxExcerpt = 4000

// Options says how to run a notebook.
type Options struct {
	Kernel      jupyter.Spec
	Dir         string        // the kernel's working directory, absolute
	Env         []string      // the kernel's environment
	Timeout     time.Duration // for each cell; 0 for none
	AllowErrors bool          // a failed cell becomes a warning
	// Progress, if set, hears how many cells are done, and how far the running one says it is.
	Progress func(done int, detail string)
}

// Runs reports whether a cell is sent to the kernel.
func Runs(c notebook.Cell) bool {
	return c.Type == notebook.Code && strings.TrimSpace(c.Source) != "" && !c.HasTag("skip-execution")
}

// Notebook replaces the outputs of nb with those of a new run, and returns the kernel's name and version.
func Notebook(ctx context.Context, nb *notebook.Notebook, opts Options) (kernel string, err error) {
	if opts.Progress == nil {
		opts.Progress = func(int, string) {}
	}
	c, err := start(ctx, opts)
	if err != nil {
		return "", fmt.Errorf("start the kernel: %w", err)
	}
	defer func() { c.stop(err == nil || errors.Is(err, ErrCellFailed)) }()

	nb.ClearOutputs()
	if len(c.info.LanguageInfo) > 0 {
		if nb.Metadata["language_info"], err = decodeObject(c.info.LanguageInfo); err != nil {
			return "", err
		}
	}
	rec := newRecorder(nb)
	done := 0
	for i, cell := range nb.Cells {
		if !Runs(cell) {
			continue
		}
		opts.Progress(done, "")
		rec.begin(i, func(detail string) { opts.Progress(done, detail) })
		err := c.runCell(ctx, &nb.Cells[i], rec, opts.Timeout)
		switch failed := errors.Is(err, ErrCellFailed); {
		case failed && cell.HasTag("raises-exception"):
		case failed && opts.AllowErrors:
			summary, _, _ := strings.Cut(err.Error(), "\n")
			nb.Warnings = append(nb.Warnings, notebook.Warning{Cell: cell.ID, Message: summary})
		case err != nil:
			return "", fmt.Errorf("%s: %w", nb.CellName(i), err)
		}
		done++
	}
	return strings.TrimSpace(c.info.Implementation + " " + c.info.ImplementationVersion), nil
}

// runCell waits for both the reply and the idle status: they travel on
// different sockets, and outputs may still be under way when the reply is in.
func (c *client) runCell(ctx context.Context, cell *notebook.Cell, rec *recorder, timeout time.Duration) error {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, timeout, fmt.Errorf("%w after %v (see --timeout)", ErrTimeout, timeout))
		defer cancel()
	}
	id, err := c.send(jupyter.Shell, "execute_request", jupyter.ExecuteRequest{Code: cell.Source, StoreHistory: true})
	if err != nil {
		return err
	}
	var reply jupyter.ExecuteReply
	for replied, idle := false, false; !replied || !idle; {
		m, err := c.receive(ctx)
		if err != nil {
			return err
		}
		switch {
		case m.Parent.ID != id:
			err = rec.recordLate(m)
		case m.Header.Type == "execute_reply":
			replied, err = true, m.Decode(&reply)
		case m.Header.Type == "status":
			var status jupyter.Status
			err = m.Decode(&status)
			idle = idle || status.State == "idle"
		default:
			err = rec.record(m)
		}
		if err != nil {
			return err
		}
	}
	rec.flush()
	cell.ExecutionCount = reply.ExecutionCount
	if reply.Status != jupyter.StatusOK {
		return cellFailure(reply, cell.Outputs)
	}
	return nil
}

// cellFailure quotes the error, and what the cell wrote to stderr, where Go programs explain themselves.
func cellFailure(reply jupyter.ExecuteReply, outputs []notebook.Output) error {
	cause := jupyter.Error{Name: reply.Status}
	if reply.Error != nil {
		cause = *reply.Error
	}
	var stderr string
	for _, out := range outputs {
		switch {
		case out.Type == notebook.Error:
			cause = jupyter.Error{Name: out.EName, Value: out.EValue, Traceback: out.Traceback}
		case out.Name == "stderr":
			stderr = out.Text
		}
	}
	summary, rest, _ := strings.Cut(strings.TrimSuffix(cause.Name+": "+cause.Value, ": "), "\n")
	detail := strings.Join(cause.Traceback, "\n")
	if detail == "" {
		detail = rest
	}
	return fmt.Errorf("%w: %s%s%s", ErrCellFailed, plain(summary), indented(stderr), indented(detail))
}

var terminalCodes = regexp.MustCompile(`\x1b\[[0-?]*[ -/]*[@-~]|[\x00-\x08\x0b-\x1f\x7f]`)

// plain returns text with no terminal codes, and with its middle left out if it is long.
func plain(text string) string {
	if len(text) > maxExcerpt {
		text = strings.ToValidUTF8(text[:maxExcerpt/2]+" […] "+text[len(text)-maxExcerpt/2:], "")
	}
	return strings.TrimSpace(terminalCodes.ReplaceAllString(text, ""))
}

// indented returns text as indented lines that follow a message, or "" if it is blank.
func indented(text string) string {
	if text = plain(text); text == "" {
		return ""
	}
	return strings.ReplaceAll("\n"+text, "\n", "\n    ")
}
