package report

import (
	"cmp"
	"context"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/rederive/rederive/internal/version"
	"github.com/rederive/rederive/report/internal/result"
)

type gitStatus struct {
	commit string // "" without git, a repository or a commit
	dirty  bool
}

// startGitStatus asks git in the background, before the run changes anything, and returns a function that waits for the answer.
func startGitStatus(ctx context.Context, dir string) func() gitStatus {
	status := sync.OnceValue(func() (s gitStatus) {
		cmd := exec.CommandContext(ctx, "git", "--no-optional-locks", "status", "--porcelain=v2", "--branch", "--untracked-files=normal",
			"--", ":/", ":!build")
		cmd.Dir = dir
		out, _ := cmd.Output()
		for line := range strings.Lines(string(out)) {
			if commit, ok := strings.CutPrefix(line, "# branch.oid "); ok && !strings.HasPrefix(commit, "(") {
				s.commit = strings.TrimSpace(commit)
			}
			s.dirty = s.dirty || s.commit != "" && !strings.HasPrefix(line, "#")
		}
		return s
	})
	go status()
	return status
}

func (p *project) provenance(jobs []*job, git gitStatus) result.Provenance {
	var modules []result.Module
	for _, j := range jobs {
		modules = append(modules, j.modules...)
	}
	slices.SortFunc(modules, func(a, b result.Module) int {
		return cmp.Or(strings.Compare(a.Path, b.Path), strings.Compare(a.Version, b.Version))
	})
	return result.Provenance{
		Commit:    git.commit,
		Dirty:     git.dirty,
		Version:   version.Number,
		GoVersion: p.toolchain.Version,
		Platform:  runtime.GOOS + "/" + runtime.GOARCH,
		Modules:   slices.Compact(modules),
		Time:      time.Now().UTC().Truncate(time.Second),
	}
}
