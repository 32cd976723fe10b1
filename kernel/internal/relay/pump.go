package relay

import (
	"bytes"
	"errors"
	"io"
	"os"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/sys/unix"
)

const (
	// flushInterval gathers prints into few messages; Jupyter's server throttles a flood.
	flushInterval = 25 * time.Millisecond
	maxPending    = 256 << 10
	// none stands for no descriptor. poll passes over it.
	none = -1
)

// buffers are as large as a pipe can be, so that one read empties it.
var buffers = sync.Pool{New: func() any { return new([1 << 20]byte) }}

// pump reads all of a process's pipes from one goroutine. That is what lets it
// pass on every earlier print before a display.
type pump struct {
	front   Front
	streams [2]stream
	// rich is the descriptor that Read reads.
	rich int
	// exit hangs up when the process has exited.
	exit    int
	exited  bool
	flushAt time.Time // zero while nothing is due
}

type stream struct {
	name    string
	fd      int
	pending []byte
}

func newPump(front Front, stdout, stderr, exit *os.File) (*pump, error) {
	p := &pump{front: front, rich: none, exit: int(exit.Fd())}
	p.streams = [2]stream{{name: Stdout, fd: int(stdout.Fd())}, {name: Stderr, fd: int(stderr.Fd())}}
	return p, errors.Join(unix.SetNonblock(p.streams[0].fd, true), unix.SetNonblock(p.streams[1].fd, true))
}

// Read returns bytes of rich output, and passes prints on while it waits. It
// returns io.EOF once the process has exited and its pipes are empty.
func (p *pump) Read(b []byte) (int, error) {
	for {
		p.collect()
		if n, _ := unix.Read(p.rich, b); n > 0 {
			return n, nil
		}
		if p.exited {
			return 0, io.EOF
		}
		p.wait()
	}
}

// finish passes prints on until the process has exited.
func (p *pump) finish() {
	p.rich = none
	_, _ = p.Read(nil) // With no rich output to return, it can only end in io.EOF.
	for i := range p.streams {
		p.send(&p.streams[i], len(p.streams[i].pending))
	}
}

func (p *pump) wait() {
	timeout := -1
	if !p.flushAt.IsZero() {
		timeout = max(0, int(time.Until(p.flushAt).Milliseconds())+1)
	}
	var fds []unix.PollFd
	for _, fd := range []int{p.exit, p.rich, p.streams[0].fd, p.streams[1].fd} {
		fds = append(fds, unix.PollFd{Fd: int32(fd), Events: unix.POLLIN})
	}
	if _, err := unix.Poll(fds, timeout); err == nil { // A signal just means another round.
		p.exited = fds[0].Revents != 0
	}
}

// collect takes in what has been printed so far.
func (p *pump) collect() {
	buffer := buffers.Get().(*[1 << 20]byte)
	defer buffers.Put(buffer)
	// Two pipes keep no common order. Reading stderr first and passing it on
	// last puts a panic after everything that was printed before it.
	stdout, stderr := &p.streams[0], &p.streams[1]
	complaint := bytes.Clone(stderr.read(buffer[:]))
	p.add(stdout, stderr, stdout.read(buffer[:]))
	p.add(stderr, stdout, complaint)
	if !p.flushAt.IsZero() && time.Now().After(p.flushAt) {
		p.flush()
	}
}

func (p *pump) add(s, other *stream, text []byte) {
	if len(text) == 0 {
		return
	}
	p.send(other, other.ready())
	if s.pending = append(s.pending, text...); len(s.pending) > maxPending {
		p.send(s, s.ready())
	}
	if p.flushAt.IsZero() {
		p.flushAt = time.Now().Add(flushInterval)
	}
}

// catchUp passes on everything that has been printed so far.
func (p *pump) catchUp() {
	p.collect()
	p.flush()
}

func (p *pump) flush() {
	for i := range p.streams {
		p.send(&p.streams[i], p.streams[i].ready())
	}
	p.flushAt = time.Time{}
}

func (p *pump) send(s *stream, length int) {
	if length > 0 {
		p.front.Stream(s.name, string(s.pending[:length]))
		s.pending = append(s.pending[:0], s.pending[length:]...)
	}
}

func (s *stream) read(buffer []byte) []byte {
	n, _ := unix.Read(s.fd, buffer) // It fails only when the pipe is empty.
	return buffer[:max(n, 0)]
}

// ready returns how much of the pending text can go out now. It holds back
// half a character, and half a "\t/file.go:12" line of a stack trace, which
// the runtime writes piece by piece and the session translates whole.
func (s *stream) ready() int {
	const maxTraceLine = 4096
	lastLine := s.pending[bytes.LastIndexByte(s.pending, '\n')+1:]
	if s.name == Stderr && len(lastLine) < maxTraceLine && (string(lastLine) == "\t" || bytes.HasPrefix(lastLine, []byte("\t/"))) {
		return len(s.pending) - len(lastLine)
	}
	for i := len(s.pending) - 1; i >= max(0, len(s.pending)-utf8.UTFMax); i-- {
		if utf8.RuneStart(s.pending[i]) && !utf8.FullRune(s.pending[i:]) {
			return i
		}
	}
	return len(s.pending)
}
