package relay

import (
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/rederive/rederive/internal/jupyter"
)

// The structs below are GoNB's wire format. gob matches their fields by name.
type (
	bundle struct {
		Data, Metadata map[string]any
		DisplayID      string
	}
	commValue struct {
		Address string
		Request bool
		Value   any
	}
	commSubscription struct {
		Address     string
		Unsubscribe bool
	}
	inputRequest struct {
		Prompt   string
		Password bool
	}
)

func init() {
	const protocol = "github.com/janpfeifer/gonb/gonbui/protocol."
	gob.RegisterName(protocol+"CommValue", commValue{})
	gob.RegisterName(protocol+"CommSubscription", commSubscription{})
	gob.RegisterName(protocol+"InputRequest", inputRequest{})
	for _, value := range []any{map[string]any{}, []any{}, map[string]int{}, map[string]float64{}, map[string]string{}} {
		gob.Register(value)
	}
}

// richPipes are the two named pipes of one run.
type richPipes struct {
	dir      string
	in, back descriptor
	replies  *gob.Encoder
	warned   bool
}

// descriptor is a file that never blocks: a reply that the program leaves unread is dropped.
type descriptor int

func (d descriptor) Write(b []byte) (int, error) {
	n, err := unix.Write(int(d), b)
	return max(n, 0), err
}

func openRichPipes(parent string) (*richPipes, error) {
	dir, err := os.MkdirTemp(parent, "pipes")
	if err != nil {
		return nil, err
	}
	r := &richPipes{dir: dir, in: none, back: none}
	for name, end := range map[string]*descriptor{"in": &r.in, "back": &r.back} {
		path, fd := filepath.Join(dir, name), none
		if err = unix.Mkfifo(path, 0o600); err == nil {
			// Holding both ends, the kernel never waits for the program to open its own.
			fd, err = unix.Open(path, unix.O_RDWR|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
		}
		if err != nil {
			r.close()
			return nil, fmt.Errorf("make the pipe %s: %w", path, err)
		}
		*end = descriptor(fd)
	}
	r.replies = gob.NewEncoder(r.back)
	return r, nil
}

func (r *richPipes) environment() []string {
	return []string{"GONB_PIPE=" + filepath.Join(r.dir, "in"), "GONB_PIPE_BACK=" + filepath.Join(r.dir, "back")}
}

// close also makes a program that still uses the pipes fail rather than wait.
func (r *richPipes) close() {
	os.RemoveAll(r.dir)
	unix.Close(int(r.in))
	unix.Close(int(r.back))
	r.in, r.back = none, none
}

// serve handles bundles until the program exits or its stream becomes unreadable.
func (r *richPipes) serve(p *pump, keyboard *keyboard) {
	defer r.close()
	p.rich = int(r.in)
	decoder := gob.NewDecoder(p)
	for {
		var b bundle
		err := decoder.Decode(&b)
		p.catchUp()
		switch {
		case err == nil:
			err = r.handle(b, p.front, keyboard)
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF) && p.exited:
			return
		case !strings.Contains(err.Error(), "name not registered"):
			p.front.Stream(Stderr, fmt.Sprintf("rich output ends here, as $GONB_PIPE takes one gob stream from one encoder: %v\n", err))
			return
		}
		if err != nil {
			p.front.Stream(Stderr, fmt.Sprintf("a display was dropped: %v\n", err))
		}
	}
}

func (r *richPipes) handle(b bundle, front Front, keyboard *keyboard) error {
	if request, ok := b.Data["gonb/jupyter_input"].(inputRequest); ok {
		keyboard.busy.Go(func() { keyboard.ask(jupyter.InputRequest(request)) })
		return nil
	}
	value, isValue := b.Data["gonb/comm_value"].(commValue)
	_, isSubscription := b.Data["gonb/comm_subscribe"].(commSubscription)
	switch {
	case value.Address == "#gonbui/sync":
		_ = r.replies.Encode(commValue{Address: "#gonbui/sync_ack", Value: value.Value})
	case isValue || isSubscription:
		if !r.warned {
			r.warned = true
			front.Stream(Stderr, "widgets are not supported by this kernel\n")
		}
	default:
		data, dataErr := encode(b.Data)
		metadata, metadataErr := encode(b.Metadata)
		if err := errors.Join(dataErr, metadataErr); err != nil {
			return err
		}
		front.Display(jupyter.Display{Data: data, Metadata: metadata, Transient: jupyter.Transient{DisplayID: b.DisplayID}})
	}
	return nil
}

func encode(values map[string]any) (object jupyter.Object, err error) {
	object = jupyter.Object{}
	for key, value := range values {
		if object[key], err = json.Marshal(restoreEmpty(value)); err != nil {
			return nil, fmt.Errorf("%s: %w", key, err)
		}
	}
	return object, nil
}

// restoreEmpty undoes gob's turning of an empty array into a nil one, which JSON would write as null.
func restoreEmpty(value any) any {
	switch value := value.(type) {
	case []any:
		items := make([]any, len(value))
		for i, item := range value {
			items[i] = restoreEmpty(item)
		}
		return items
	case map[string]any:
		for key, item := range value {
			value[key] = restoreEmpty(item)
		}
	}
	return value
}
