package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const repeats = 3

var errNoPeer = errors.New("its peer is not installed")

func output(cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return out, nil
}

// figures runs a program that prints one JSON object of measurements.
func figures(cmd *exec.Cmd) (result map[string]float64, err error) {
	out, err := output(cmd)
	if err == nil {
		err = json.Unmarshal(out, &result)
	}
	return result, err
}

// python returns an interpreter that has the module.
func python(module string) (string, error) {
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(name, "-c", "import "+module).Run() == nil {
			return name, nil
		}
	}
	return "", fmt.Errorf("%w (Python with %s)", errNoPeer, module)
}

// medianSeconds times work, after one untimed run that warms the caches.
func medianSeconds(work func() error) (float64, error) {
	var times []float64
	for range 1 + repeats {
		start := time.Now()
		if err := work(); err != nil {
			return 0, err
		}
		times = append(times, time.Since(start).Seconds())
	}
	return slices.Sorted(slices.Values(times[1:]))[repeats/2], nil
}

// peakMemory runs work and returns the most bytes that this process's descendants held
// together, sampled every 10 ms. It is 0 where there is no /proc.
func peakMemory(work func() error) (peak float64, err error) {
	done := make(chan error)
	go func() { done <- work() }()
	for {
		select {
		case err := <-done:
			return peak, err
		case <-time.After(10 * time.Millisecond):
			peak = max(peak, descendantMemory(os.Getpid()))
		}
	}
}

func descendantMemory(root int) (total float64) {
	parents, pages := map[int]int{}, map[int]int{}
	paths, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is valid
	for _, path := range paths {
		stat, _ := os.ReadFile(path) // the process may have gone
		// The fields follow the command's name, which may hold spaces.
		if fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:])); len(fields) > 21 {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			parents[pid], _ = strconv.Atoi(fields[1])
			pages[pid], _ = strconv.Atoi(fields[21])
		}
	}
	for pid, resident := range pages {
		for ancestor := parents[pid]; ancestor != 0; ancestor = parents[ancestor] {
			if ancestor == root {
				total += float64(resident * os.Getpagesize())
				break
			}
		}
	}
	return total
}
