package report

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/rederive/rederive/report/internal/baseline"
	"github.com/rederive/rederive/report/internal/progress"
	"github.com/rederive/rederive/report/internal/result"
)

// Check runs the project in dir afresh and compares its claims and figure data with
// figures/. It prints each difference, and returns an error if there is any.
func Check(ctx context.Context, dir string, opts Options) error {
	p := &project{dir: dir, opts: opts.withDefaults()}
	unlock, err := p.lock(ctx, true)
	if err != nil {
		return err
	}
	defer unlock()
	old, err := baseline.Read(p.figuresDir())
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("no baseline to check against: %w; `rederive report` writes one", err)
	} else if err != nil {
		return err
	}
	if err := p.open(ctx); err != nil {
		return err
	}
	if err := p.run(ctx, p.jobs, func(*job, *progress.Display) {}); err != nil {
		return err
	}
	for _, j := range p.jobs {
		j.printWarnings(p.opts)
	}

	fresh := baseline.New(results(p.jobs))
	if err := result.CheckUnique(fresh.Claims); err != nil {
		return err
	}
	drift, err := old.Select(func(file string) bool { return !p.leavesOut(file) }).Drift(p.figuresDir(), fresh)
	if err != nil {
		return err
	}
	for _, difference := range drift {
		fmt.Fprintln(p.opts.Stdout, difference)
	}
	if len(drift) > 0 {
		return fmt.Errorf("%s from %s (relative tolerance %g); to accept the new results, run `rederive report --no-cache` and commit them",
			plural(len(drift), "difference"), p.figuresDir(), baseline.Tolerance)
	}
	fmt.Fprintf(p.opts.Stdout, "No drift: %s and %s agree with %s (relative tolerance %g).\n",
		plural(len(fresh.Claims), "claim"), plural(len(fresh.Figures), "figure"), p.figuresDir(), baseline.Tolerance)
	return nil
}
