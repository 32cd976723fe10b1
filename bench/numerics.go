package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
)

// ours builds one of our own workloads and runs it. Under go run, its peak memory would be the go command's.
func (b bench) ours(name string) (map[string]float64, error) {
	program := filepath.Join(b.scratch, "rederive-"+name)
	if _, err := output(exec.Command("go", "build", "-o", program, "./bench/"+name)); err != nil {
		return nil, err
	}
	return figures(exec.Command(program))
}

func (b bench) chains() error {
	interpreter, err := python("scipy")
	if err != nil {
		return err
	}
	ours, err := b.ours("chains")
	if err != nil {
		return err
	}
	peer, err := figures(exec.Command(interpreter, "bench/peers/chains.py"))
	if err != nil {
		return err
	}
	header("chain", "rederive", "its error", "SciPy", "its error", "faster by", "rederive at 10× the states")
	for _, w := range [][2]string{{"w1", "W1"}, {"w2", "W2 to t = 600"}, {"w2_long", "W2 to t = 60000"}, {"w3", "W3 (SciPy: 400 states)"}} {
		key := w[0]
		row(w[1], duration(ours[key]), fmt.Sprintf("%.0e", ours[key+"_error"]), duration(peer[key]), fmt.Sprintf("%.0e", peer[key+"_error"]),
			ratio(peer[key], ours[key]), duration(ours[key+"_x10"]))
	}
	fmt.Printf("\nW3 takes %s.\n", megabytes(ours["w3_peak_bytes"]))
	return nil
}

func (b bench) paths() error {
	if _, err := exec.LookPath("gcc"); err != nil {
		return fmt.Errorf("%w (gcc)", errNoPeer)
	}
	program := filepath.Join(b.scratch, "paths")
	if _, err := output(exec.Command("gcc", "-O2", "-o", program, "bench/peers/paths.c", "-lm")); err != nil {
		return err
	}
	ours, err := b.ours("paths")
	if err != nil {
		return err
	}
	peer, err := figures(exec.Command(program))
	if err != nil {
		return err
	}
	header("paths per second on one core", "rederive", "C", "faster by")
	for _, w := range [][3]string{
		{"inverse transform", "inverse", "inverse"},
		{"geometric stepping (C: the literal loop)", "geometric", "literal"},
		{"the literal loop", "literal", "literal"},
	} {
		row(w[0], fmt.Sprintf("%.0f", ours[w[1]]), fmt.Sprintf("%.0f", peer[w[2]]), ratio(ours[w[1]], peer[w[2]]))
	}
	fmt.Printf("\n10⁶ paths take %s and %.0f MB; 10⁷ take %s and %.0f MB.\n",
		duration(ours["seconds_1x"]), ours["peak_mb_1x"], duration(ours["seconds_10x"]), ours["peak_mb_10x"])
	return nil
}
