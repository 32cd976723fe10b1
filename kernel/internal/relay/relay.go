// Package relay runs a cell's program or shell line, and carries its prints,
// displays and prompts to the front end in order.
package relay

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	"github.com/rederive/rederive/internal/jupyter"
	"github.com/rederive/rederive/kernel/internal/proc"
)

const (
	// interruptGrace is how long a program may take to wind up after SIGINT.
	interruptGrace = 5 * time.Second
	// promptDelay gives a command time to print its question, or to end, before the next prompt.
	promptDelay = 200 * time.Millisecond
)

// The names of the two streams.
const (
	Stdout = "stdout"
	Stderr = "stderr"
)

// Front is the front end, as one cell sees it.
type Front interface {
	Stream(name, text string)
	Display(jupyter.Display)
	// Input asks the user for a line.
	Input(context.Context, jupyter.InputRequest) (string, error)
}

// Job is a process to run.
type Job struct {
	Cmd *exec.Cmd
	// PipeDir, if set, is a folder in which to make the named pipes for rich output.
	PipeDir string
	// Stdin, if set, is the process's whole input.
	Stdin io.Reader
	// Prompt, if set, is put to the user again and again to feed the process.
	// With neither Stdin nor Prompt, a read waits for an answer that the program asked for.
	Prompt *jupyter.InputRequest
}

// Run runs the job, and returns once all that the process wrote has been passed on.
func Run(ctx context.Context, keeper *proc.Keeper, job Job, front Front) error {
	var open files
	defer open.close()
	stdin, feed := open.pipe()
	stdoutReader, stdout := open.outputPipe()
	stderrReader, stderr := open.outputPipe()
	exited, exit := open.pipe()
	if open.err != nil {
		return open.err
	}
	job.Cmd.Stdin, job.Cmd.Stdout, job.Cmd.Stderr = stdin, stdout, stderr
	p, err := newPump(front, stdoutReader, stderrReader, exited)
	if err != nil {
		return err
	}
	var rich *richPipes
	if job.PipeDir != "" {
		if rich, err = openRichPipes(job.PipeDir); err != nil {
			return err
		}
		defer rich.close()
		job.Cmd.Env = append(job.Cmd.Environ(), rich.environment()...)
	}
	if err := keeper.Start(ctx, job.Cmd); err != nil {
		return err
	}

	running, stop := context.WithCancel(ctx)
	defer stop()
	keyboard := &keyboard{ctx: running, front: front, stdin: feed}
	keyboard.start(job)
	result := make(chan error, 1)
	go func() {
		result <- keeper.Wait(ctx, job.Cmd, interruptGrace)
		exit.Close()
	}()
	if rich != nil {
		rich.serve(p, keyboard)
	}
	p.finish()
	stop()
	feed.Close()
	keyboard.busy.Wait()
	return <-result
}

// files opens pipes, keeps the first error and closes all at once.
type files struct {
	list, outputs []*os.File
	err           error
}

func (f *files) pipe() (r, w *os.File) {
	r, w, err := os.Pipe()
	f.list, f.err = append(f.list, r, w), errors.Join(f.err, err)
	return r, w
}

// outputPipe opens a pipe that is read for as long as anything holds it, so
// that a job left in the background is not killed by its next print.
func (f *files) outputPipe() (r, w *os.File) {
	r, w, err := os.Pipe()
	f.list, f.outputs, f.err = append(f.list, w), append(f.outputs, r), errors.Join(f.err, err)
	return r, w
}

func (f *files) close() {
	for _, file := range f.list {
		file.Close()
	}
	for _, output := range f.outputs {
		go func() {
			_, _ = io.Copy(io.Discard, output)
			output.Close()
		}()
	}
}

// keyboard feeds a process's standard input.
type keyboard struct {
	ctx    context.Context
	front  Front
	stdin  *os.File
	busy   sync.WaitGroup
	asking sync.Mutex
}

func (k *keyboard) start(job Job) {
	switch {
	case job.Stdin != nil:
		k.busy.Go(func() {
			_, _ = io.Copy(k.stdin, job.Stdin) // The process need not read it all.
			k.stdin.Close()
		})
	case job.Prompt != nil:
		k.busy.Go(func() {
			for answered := true; answered && k.pause(); {
				answered = k.ask(*job.Prompt)
			}
		})
	}
}

func (k *keyboard) pause() bool {
	select {
	case <-k.ctx.Done():
		return false
	case <-time.After(promptDelay):
		return true
	}
}

// ask passes one answer on. If none can come, it ends the input so that the process does not hang.
func (k *keyboard) ask(request jupyter.InputRequest) bool {
	k.asking.Lock()
	defer k.asking.Unlock()
	answer, err := k.front.Input(k.ctx, request)
	if err == nil {
		_, err = k.stdin.WriteString(answer + "\n")
	} else if k.ctx.Err() == nil {
		k.front.Stream(Stderr, "cannot ask for input: "+err.Error()+"\n")
		k.stdin.Close()
	}
	return err == nil
}
