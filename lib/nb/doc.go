// Package nb lets a notebook cell show rich output, take parameters and report progress.
//
// It speaks GoNB's output format, so a cell gives the same result on rederive's kernel
// and on GoNB. Outside a notebook every display prints as plain text.
//
// A cell has no caller to return an error to, so functions here panic on bad input.
// The kernel then fails the cell and names the line.
package nb
