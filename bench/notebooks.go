package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/rederive/rederive/internal/jupyter"
)

const (
	noGoNB    = "\nNo gonb kernelspec is installed, so rederive ran alone."
	benchSpec = "rederive-bench"
)

func hasGoNB() bool {
	_, err := jupyter.FindSpec("gonb")
	return err == nil
}

func (b bench) cells() error {
	interpreter, err := python("jupyter_client")
	if err != nil {
		return err
	}
	install := exec.Command(b.rederive, "kernel", "install", "--name", benchSpec)
	install.Env = append(os.Environ(), "JUPYTER_DATA_DIR="+b.scratch)
	if _, err := output(install); err != nil {
		return err
	}
	measure := func(kernel string, flags ...string) (map[string]float64, error) {
		cmd := exec.Command(interpreter, append([]string{"bench/peers/cells.py", kernel, "notebooks"}, flags...)...)
		cmd.Env = append(os.Environ(), "JUPYTER_PATH="+b.scratch+string(os.PathListSeparator)+os.Getenv("JUPYTER_PATH"))
		return figures(cmd)
	}
	ours, err := measure(benchSpec, "--session")
	if err != nil {
		return err
	}
	var standard, tuned map[string]float64
	if !hasGoNB() {
		defer fmt.Println(noGoNB)
	} else if standard, err = measure("gonb"); err != nil {
		return err
	} else if tuned, err = measure("gonb", "--noautoget"); err != nil {
		return err
	}
	header("cell", "rederive", "GoNB", "faster by", "GoNB with `%noautoget`", "faster by")
	for _, w := range [][2]string{
		{"declaration", "a declaration"}, {"hello_edited", "hello, edited"}, {"plot_edited", "gonum/plot, edited"},
		{"hello_unchanged", "hello, unchanged"}, {"plot_unchanged", "gonum/plot, unchanged"},
	} {
		key := w[0]
		row(w[1], duration(ours[key]), duration(standard[key]), ratio(standard[key], ours[key]), duration(tuned[key]), ratio(tuned[key], ours[key]))
	}
	fmt.Printf("\nOf 200 edited cells, the first 20 take %s each and the last 20 take %s.\n", duration(ours["early"]), duration(ours["late"]))
	return nil
}

// reporter returns a function that builds the report of the project in dir.
func (b bench) reporter(dir string, flags ...string) func() error {
	return func() error {
		_, err := output(exec.Command(b.rederive, append([]string{"report", dir}, flags...)...))
		return err
	}
}

func (b bench) report() error {
	fresh, err := medianSeconds(b.reporter(".", "--no-cache"))
	if err != nil {
		return err
	}
	cached, err := medianSeconds(b.reporter("."))
	if err != nil {
		return err
	}
	memory, err := peakMemory(b.reporter(".", "--no-cache"))
	if err != nil {
		return err
	}
	header("all notebooks", "time", "against `--no-cache`")
	row("`rederive report --no-cache`", duration(fresh), megabytes(memory)+" at most")
	row("`rederive report`, nothing changed", duration(cached), fmt.Sprintf("1/%.0f", fresh/cached))
	if !hasGoNB() {
		fmt.Println(noGoNB)
		return nil
	}
	interpreter, err := python("nbconvert")
	if err != nil {
		return err
	}
	notebooks, err := filepath.Glob("notebooks/*.ipynb")
	if err != nil {
		return err
	}
	nbconvert := func(files ...string) error {
		arguments := []string{"-m", "nbconvert", "--to", "notebook", "--execute", "--ExecutePreprocessor.timeout=-1", "--output-dir", b.scratch}
		_, err := output(exec.Command(interpreter, append(arguments, files...)...))
		return err
	}
	serial, err := medianSeconds(func() error { return nbconvert(notebooks...) })
	if err != nil {
		return err
	}
	row("nbconvert on GoNB", duration(serial), ratio(serial, fresh))
	parallel, err := medianSeconds(func() error {
		var group errgroup.Group
		group.SetLimit(runtime.NumCPU())
		for _, file := range notebooks {
			group.Go(func() error { return nbconvert(file) })
		}
		return group.Wait()
	})
	if err == nil {
		row("one nbconvert on GoNB per core", duration(parallel), ratio(parallel, fresh))
	}
	return err
}
