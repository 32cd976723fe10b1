// Package proc runs the kernel's child processes and sees that none outlives it.
package proc

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
)

// janitorScript reads lists of process groups until its input ends, then kills
// those of the last list and removes the folder $1. The input ends however the
// kernel goes, so this also cleans up after a SIGKILL.
const janitorScript = `trap '' HUP INT TERM
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "$group"; done
rm -rf -- "$1" || { sleep 1; chmod -R u+rwx "$1"; rm -rf -- "$1"; }`

// Keeper starts processes, each in a group of its own, and owns a temporary folder.
type Keeper struct {
	janitor *exec.Cmd
	orders  io.WriteCloser

	mu sync.Mutex
	// groups holds negated process ids, which is how kill names a group.
	groups []int
	closed bool
}

// NewKeeper takes charge of dir, which is removed on Close or when this process dies.
func NewKeeper(dir string) (*Keeper, error) {
	janitor := exec.Command("/bin/sh", "-c", janitorScript, "rederive-janitor", dir)
	janitor.Dir = "/"
	janitor.Env = []string{"PATH=/usr/bin:/bin:/run/current-system/sw/bin"}
	janitor.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	orders, err := janitor.StdinPipe()
	if err == nil {
		err = janitor.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("start the clean-up process: %w", err)
	}
	return &Keeper{janitor: janitor, orders: orders}, nil
}

// Close kills every process that is left and removes the folder.
func (k *Keeper) Close() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.closed {
		return nil
	}
	k.closed = true
	return errors.Join(k.orders.Close(), k.janitor.Wait())
}

// Start starts cmd, for which the caller must then Wait.
func (k *Keeper) Start(ctx context.Context, cmd *exec.Cmd) error {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.closed || ctx.Err() != nil {
		return context.Canceled
	}
	// A session of its own also keeps it from prompting on the terminal that runs Jupyter.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if err := cmd.Start(); err != nil {
		return err
	}
	k.groups = append(k.groups, -cmd.Process.Pid)
	k.instruct()
	return nil
}

// Wait waits for cmd. If ctx ends first, cmd and its children get SIGINT, and
// SIGKILL after grace. Otherwise what cmd left in the background lives until Close.
func (k *Keeper) Wait(ctx context.Context, cmd *exec.Cmd, grace time.Duration) error {
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	defer func() {
		k.mu.Lock()
		defer k.mu.Unlock()
		k.instruct()
	}()
	select {
	case err := <-exited:
		return err
	case <-ctx.Done():
	}
	signal := func(s syscall.Signal) { _ = syscall.Kill(-cmd.Process.Pid, s) } // It fails if all have gone.
	signal(syscall.SIGINT)
	deadline := time.AfterFunc(grace, func() { signal(syscall.SIGKILL) })
	err := <-exited
	deadline.Stop()
	signal(syscall.SIGKILL)
	return cmp.Or(ctx.Err(), err)
}

// Output runs a tool to its end. If the tool fails, the error is what it wrote to stderr.
func (k *Keeper) Output(ctx context.Context, cmd *exec.Cmd) ([]byte, error) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, 10*time.Second
	if err := k.Start(ctx, cmd); err != nil {
		return nil, err
	}
	err := k.Wait(ctx, cmd, 0)
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) && stderr.Len() > 0 {
		err = errors.New(strings.TrimSpace(stderr.String()))
	}
	return stdout.Bytes(), err
}

// instruct tells the janitor which groups still have members.
func (k *Keeper) instruct() {
	k.groups = slices.DeleteFunc(k.groups, func(group int) bool { return syscall.Kill(group, 0) != nil })
	fmt.Fprintln(k.orders, strings.Trim(fmt.Sprint(k.groups), "[]"))
}
