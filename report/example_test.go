package report_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/rederive/rederive/report"
)

func ExampleRender() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	in, out := filepath.Join(dir, "pumps.ipynb"), filepath.Join(dir, "pumps.md")
	const notebook = `{"nbformat": 4, "cells": [{"cell_type": "markdown", "source": "# Two pumps"}]}`
	if err := os.WriteFile(in, []byte(notebook), 0o666); err != nil {
		log.Fatal(err)
	}

	if err := report.Render(in, out, report.Options{Stderr: os.Stderr}); err != nil {
		log.Fatal(err)
	}

	page, err := os.ReadFile(out)
	if err != nil {
		log.Fatal(err)
	}
	title, _, _ := strings.Cut(string(page), "\n")
	fmt.Println(title)
	// Output: # Two pumps
}
