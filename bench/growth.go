package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// growth times the report of one generated notebook, at two sizes.
func (b bench) growth() error {
	project := filepath.Join(b.scratch, "project")
	if _, err := output(exec.Command(b.rederive, "init", project)); err != nil {
		return err
	}
	notebooks, err := filepath.Glob(filepath.Join(project, "notebooks", "*.ipynb"))
	if err != nil {
		return err
	}
	measure := func(cells, claimsPerCell int) (float64, error) {
		if err := writeNotebook(notebooks[0], cells, claimsPerCell); err != nil {
			return 0, err
		}
		return medianSeconds(b.reporter(project, "--no-cache"))
	}
	header("`report --no-cache` of one notebook", "time", "at 10× the size", "growth")
	for _, w := range []struct {
		name         string
		small, large [2]int
	}{
		{"10 cells of one claim", [2]int{10, 1}, [2]int{100, 1}},
		{"1000 claims in one cell", [2]int{1, 1000}, [2]int{1, 10_000}},
	} {
		small, err := measure(w.small[0], w.small[1])
		if err != nil {
			return err
		}
		large, err := measure(w.large[0], w.large[1])
		if err != nil {
			return err
		}
		row(w.name, duration(small), duration(large), ratio(large, small))
	}
	return nil
}

func writeNotebook(path string, cells, claimsPerCell int) error {
	const source = `import "github.com/rederive/rederive/lib/claim"
%%%%
for i := range %d {
	claim.Paper("growth").Number(fmt.Sprint("cell%d.", i), "Table 1", "0.67", 2.0/3)
}`
	var list []map[string]any
	for n := range cells {
		list = append(list, map[string]any{
			"cell_type": "code", "id": fmt.Sprint("cell", n), "source": fmt.Sprintf(source, claimsPerCell, n),
			"metadata": struct{}{}, "outputs": []struct{}{}, "execution_count": nil,
		})
	}
	file, err := json.Marshal(map[string]any{
		"nbformat": 4, "nbformat_minor": 5, "cells": list,
		"metadata": json.RawMessage(`{"kernelspec": {"name": "gonb", "display_name": "Go (gonb)", "language": "go"}}`),
	})
	if err != nil {
		return err
	}
	return os.WriteFile(path, file, 0o644)
}
