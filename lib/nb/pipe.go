package nb

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"os"
	"sync"
)

const (
	controlKey = "gonb/comm_value"
	syncSend   = "#gonbui/sync"
	syncReply  = "#gonbui/sync_ack"

	// The kernel knows control messages by controlType. Registering that name would panic
	// in a program that also links GoNB's own library, so a stand-in of equal length is
	// registered and swapped in the encoded bytes.
	controlType    = "github.com/janpfeifer/gonb/gonbui/protocol.CommValue"
	controlStandIn = "rederive/lib/nb/stand-in/of/the/same/length.Control_"
)

type displayData struct {
	Data      map[string]any
	DisplayID string
}

type control struct {
	Address string
	Request bool
	Value   any
}

// pipe is the program's one gob stream to the kernel, and the stream back.
type pipe struct {
	mu       sync.Mutex
	out      *os.File
	buffer   bytes.Buffer
	encoder  *gob.Encoder
	backPath string
	decoder  *gob.Decoder
	syncs    int
}

// connect returns the pipe to the kernel, or nil outside a notebook.
var connect = sync.OnceValue(func() *pipe {
	path := os.Getenv("GONB_PIPE")
	if path == "" {
		return nil
	}
	// A child process that opened a second stream would end all rich output.
	Check(os.Unsetenv("GONB_PIPE"))
	gob.Register(map[string]any{})
	gob.Register([]any{})
	gob.RegisterName(controlStandIn, control{})

	out, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		panic(fmt.Errorf("nb: cannot reach the kernel: %w", err))
	}
	p := &pipe{out: out, backPath: os.Getenv("GONB_PIPE_BACK")}
	p.encoder = gob.NewEncoder(&p.buffer)
	return p
})

// display returns once the kernel has published the output, since GoNB discards
// whatever is still in the pipe when the program exits.
func (p *pipe) display(id string, data map[string]any) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	err := p.send(id, data)
	if err == nil {
		err = p.awaitSync()
	}
	if err != nil {
		return fmt.Errorf("nb: cannot send output to the kernel: %w", err)
	}
	return nil
}

// send writes the output and then a request to acknowledge it.
func (p *pipe) send(id string, data map[string]any) error {
	p.buffer.Reset()
	if err := p.encoder.Encode(displayData{Data: data, DisplayID: id}); err != nil {
		return err
	}
	outputLength := p.buffer.Len()
	p.syncs++
	request := control{Address: syncSend, Value: p.syncs}
	if err := p.encoder.Encode(displayData{Data: map[string]any{controlKey: request}}); err != nil {
		return err
	}
	encoded := p.buffer.Bytes()[outputLength:]
	copy(encoded, bytes.ReplaceAll(encoded, []byte(controlStandIn), []byte(controlType)))
	_, err := p.out.Write(p.buffer.Bytes())
	return err
}

func (p *pipe) awaitSync() error {
	if p.decoder == nil {
		back, err := os.Open(p.backPath)
		if err != nil {
			return err
		}
		p.decoder = gob.NewDecoder(back)
	}
	for {
		var reply control
		if err := p.decoder.Decode(&reply); err != nil {
			return err
		}
		if n, ok := reply.Value.(int); ok && n == p.syncs && reply.Address == syncReply {
			return nil
		}
	}
}
