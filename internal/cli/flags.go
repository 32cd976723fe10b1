package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rederive/rederive/report"
)

const defaultTimeout = 30 * time.Minute

// addRunFlags adds the flags of every command that runs notebooks.
func addRunFlags(cmd *cobra.Command, opts *report.Options) {
	opts.Parameters, opts.Timeout = map[string]string{}, defaultTimeout
	flags := cmd.Flags()
	flags.FuncP("param", "p", "set a declared parameter, as `name=value` (repeatable)", func(arg string) error {
		name, value, ok := strings.Cut(arg, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return errors.New("want name=value")
		}
		opts.Parameters[name] = value
		return nil
	})
	flags.StringVar(&opts.Kernel, "kernel", "", "run on the installed kernel `NAME` (default: built in, for Go)")
	flags.Func("timeout", "the `time` allowed for each cell, as 90s or 2h; 0 for no limit (default 30m)", func(arg string) (err error) {
		if seconds, err := strconv.ParseFloat(arg, 64); err == nil && !math.IsNaN(seconds) {
			arg += "s"
		}
		if opts.Timeout, err = time.ParseDuration(arg); err != nil || opts.Timeout < 0 {
			return errors.New("want a time such as 90s or 2h")
		}
		return nil
	})
}

// addProjectFlags adds the flags of the commands that run a folder of notebooks.
func addProjectFlags(cmd *cobra.Command, opts *report.Options) {
	addRunFlags(cmd, opts)
	cmd.Flags().StringArrayVar(&opts.Only, "only", nil, "run only the notebook `NAME` (repeatable)")
	cmd.Flags().FuncP("jobs", "j", "run `N` notebooks at once (default: one for each processor)", func(arg string) (err error) {
		if opts.Jobs, err = strconv.Atoi(arg); err != nil || opts.Jobs < 1 {
			return errors.New("want a whole number ≥ 1")
		}
		return nil
	})
}

// oneArg accepts exactly one argument, and names it if it is missing.
func oneArg(name string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) != 1 || args[0] == "" {
			return fmt.Errorf("want one %s, got %d arguments", name, len(args))
		}
		return nil
	}
}
