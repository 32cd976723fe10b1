package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rederive/rederive/kernel"
)

func newKernelCommand() *cobra.Command {
	group := &cobra.Command{Use: "kernel", Short: "Use the Go kernel in Jupyter"}
	group.AddCommand(newKernelInstallCommand(), &cobra.Command{
		Use:   "serve CONNECTION_FILE",
		Short: "Be the kernel of one notebook; Jupyter runs this",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return kernel.Serve(cmd.Context(), args[0], cmd.ErrOrStderr())
		},
	})
	return group
}

func newKernelInstallCommand() *cobra.Command {
	var spec kernel.Installation
	cmd := &cobra.Command{
		Use:   "install",
		Short: "Register the kernel with Jupyter",
		Long: `Register the kernel with Jupyter, for the current user or under JUPYTER_DATA_DIR.

The kernelspec points at this executable, so install again after moving it.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if spec.Program, err = os.Executable(); err != nil {
				return err
			}
			dir, err := spec.Install()
			if errors.Is(err, kernel.ErrNameTaken) {
				return fmt.Errorf("%w; choose another --name, or replace it with --force", err)
			}
			if err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Installed the kernel %s in %s\n", spec.Name, dir)
			if strings.Contains(spec.Program, "/go-build") {
				fmt.Fprintln(cmd.ErrOrStderr(), "warning: go run will delete this executable; install from a built one")
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&spec.Name, "name", "rederive", "the `NAME` that notebooks know the kernel by; GoNB's notebooks ask for gonb")
	cmd.Flags().BoolVar(&spec.Replace, "force", false, "replace another kernel of that name")
	return cmd
}
