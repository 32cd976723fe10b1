package cli

import (
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rederive/rederive/internal/scaffold"
)

func newInitCommand(source fs.FS) *cobra.Command {
	var papers bool
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Start a project for your own paper",
		Long: `Start a project in DIR: one notebook with one claim and one figure, and a copy of
the library. No file is overwritten.`,
		Args: oneArg("folder"),
		RunE: func(cmd *cobra.Command, args []string) error {
			write := scaffold.Starter
			if papers {
				write = scaffold.Papers
			}
			if err := write(args[0], source); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Started a project in %s. Next:\n  rederive report %s\n", args[0], shellWord(args[0]))
			return nil
		},
	}
	cmd.Flags().BoolVar(&papers, "papers", false, "unpack the five papers that come with rederive instead")
	return cmd
}

func shellWord(s string) string {
	if !strings.ContainsAny(s, " \t\n'\"\\$`&|;<>()*?[]#~!{}") {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
