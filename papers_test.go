package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rederive/rederive/internal/testpeer"
)

// These tests read the baseline, which `make check` ties to the notebooks.

type storedClaim struct {
	ID, Paper, Kind, Printed, Verdict, Note, About string
	Computed                                       *float64
}

func baselineClaims(t *testing.T) []storedClaim {
	t.Helper()
	var file struct{ Claims []storedClaim }
	if err := json.Unmarshal([]byte(readText(t, "figures", "claims.json")), &file); err != nil {
		t.Fatal(err)
	}
	return file.Claims
}

func TestValuesAgreeWithSciPy(t *testing.T) {
	t.Parallel()
	var oracle map[string]float64
	if err := json.Unmarshal([]byte(run(t, ".", testpeer.Python(t, "scipy"), "testdata/oracle/values.py")), &oracle); err != nil {
		t.Fatal(err)
	}
	for _, c := range baselineClaims(t) {
		if c.Kind != "number" && c.Kind != "model" || c.Computed == nil {
			continue
		}
		tolerance := 1e-9
		if c.Paper == "tiers" {
			tolerance = 1e-7 // the oracle searches on a grid
		}
		if want, known := oracle[c.ID]; !known {
			t.Errorf("%s has no independent value in testdata/oracle", c.ID)
		} else if math.Abs(*c.Computed-want) > tolerance*math.Abs(want) {
			t.Errorf("%s is %v, and SciPy gives %v", c.ID, *c.Computed, want)
		}
	}
}

func TestEveryListedClaimIsChecked(t *testing.T) {
	checked := map[string]storedClaim{}
	for _, c := range baselineClaims(t) {
		checked[c.ID] = c
	}
	rows := strings.Split(strings.TrimSpace(readText(t, testpeer.Data(t, "papers", "claims.tsv"))), "\n")
	for _, row := range rows[1:] {
		fields := strings.Split(row, "\t")
		if c := checked[fields[0]]; c.Kind != fields[1] || c.Printed != fields[3] {
			t.Errorf("%s is of kind %q and prints %q, want %q and %q", fields[0], c.Kind, c.Printed, fields[1], fields[3])
		}
	}
}

func TestEveryClaimIsExplained(t *testing.T) {
	for _, c := range baselineClaims(t) {
		if c.About == "" || c.Verdict != "reproduced" && c.Note == "" {
			t.Errorf("%s (%s) lacks a description or a note", c.ID, c.Verdict)
		}
	}
}

func TestEveryFigureIsRedrawn(t *testing.T) {
	for paper, count := range map[string]int{"reserve": 1, "moments": 7, "survivability": 8, "intensity": 12, "tiers": 7} {
		for n := 1; n <= count; n++ {
			for _, format := range []string{"svg", "csv"} {
				if _, err := os.Stat(fmt.Sprintf("figures/%s/fig%02d.%s", paper, n, format)); err != nil {
					t.Error(err)
				}
			}
		}
	}
}

func TestNotebooksStoreNoOutputs(t *testing.T) {
	paths, err := filepath.Glob("notebooks/*.ipynb")
	if err != nil || len(paths) == 0 {
		t.Fatal("found no notebooks", err)
	}
	for _, path := range paths {
		if strings.Contains(readText(t, path), `"output_type"`) {
			t.Errorf("%s stores outputs: clear them before committing", path)
		}
	}
}
