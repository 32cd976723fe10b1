package nb

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"sync"
)

// Memo returns f(arg), and keeps the result until the kernel stops, so that
// later cells need not compute it again. Every cell reruns the initialisers of
// all variables, which makes this the way to declare an expensive one:
//
//	var table = nb.Memo(simulate, 10_000_000)
//
// The result is computed anew after a change in arg, in f, in a declaration or
// package that f depends on, in a parameter or other environment variable, in
// the cell's arguments, in a file declared with [DataFile], or in a file whose path
// is a string in arg or a literal in those declarations. So f must depend on
// nothing else, such as the time or an unseeded generator, and must change nothing.
//
// In the call, write f as the name of a function or as a literal. It may not use
// the local variables around it, nor package-level variables that other code
// could have changed: pass those in arg, in a struct if need be. Nor may it use a
// package that other code sets up, with a call such as model.SetRate(2). Neither
// arg nor the result may hold a function or channel, nor the result an interface.
// Where one of these rules is broken, Memo says so on stderr and calls f each time.
// Outside a notebook it just calls f.
func Memo[A, T any](f func(A) T, arg A) T {
	dir := os.Getenv("GONB_TMP_DIR")
	if dir == "" {
		return f(arg)
	}
	call := memoCall{dir: dir, arg: reflect.ValueOf(&arg).Elem(), result: reflect.TypeFor[T](), duringInit: isDuringInit()}
	_, call.file, call.line, _ = runtime.Caller(1)
	key, err := call.key()
	if err != nil {
		call.warn(err)
		return f(arg)
	}

	path := filepath.Join(dir, ".memo", key)
	var stored T
	if data, err := os.ReadFile(path); err == nil && decodeValue(data, reflect.ValueOf(&stored).Elem()) == nil {
		return stored
	}
	result := f(arg)
	if err := call.store(key, path, reflect.ValueOf(&result).Elem()); err != nil {
		call.warn(err)
	}
	return result
}

// memoCall is one call of Memo.
type memoCall struct {
	dir        string // holds the cell's program, on rederive's kernel as on GoNB
	file       string
	line       int
	arg        reflect.Value
	result     reflect.Type
	duringInit bool
}

func (c memoCall) store(key, path string, result reflect.Value) error {
	if now, err := c.key(); err != nil || now != key {
		return errors.New("its argument or an input changed while it ran")
	}
	encoder := valueEncoder{}
	if err := encoder.encode(result); err != nil {
		return fmt.Errorf("its result %w", err)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	// The cell may be interrupted at any moment, and must not leave half a value.
	draft, err := os.CreateTemp(filepath.Dir(path), "draft")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(encoder.data)
	if err := errors.Join(err, draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

var memoWarnings sync.Map

// warn speaks once for each place. The kernel turns the file and line into the cell's.
func (c memoCall) warn(why error) {
	place := fmt.Sprintf("%s:%d", c.file, c.line)
	if _, warned := memoWarnings.LoadOrStore(place, true); !warned {
		fmt.Fprintf(os.Stderr, "nb: Memo at %s keeps nothing: %v\n", place, why)
	}
}

// isDuringInit reports whether main has yet to start.
func isDuringInit() bool {
	callers := make([]uintptr, 256)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for {
		frame, more := frames.Next()
		if frame.Function == "runtime.doInit" || !more {
			return frame.Function == "runtime.doInit"
		}
	}
}
