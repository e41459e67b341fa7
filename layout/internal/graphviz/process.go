// Package graphviz runs Graphviz's dot in a child process of this binary.
//
// The library cannot be interrupted, leaks, and stalls every goroutine while it
// works; a process can be killed and replaced. One child waits between requests,
// so that a reload does not pay for starting it.
package graphviz

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"os/exec"

	"github.com/retescope/retescope/layout/internal/dormant"
)

// A child is replaced after this much DOT, which bounds what it has leaked.
const childLifeBytes = 1 << 20

type child struct {
	cmd    *exec.Cmd
	in     *gob.Encoder
	out    *gob.Decoder
	served int
}

var idle = make(chan *child, 1)

// Render lays out a graph given in DOT, and returns it in one of Graphviz's text formats.
func Render(ctx context.Context, dot, format string) (string, error) {
	select {
	case c := <-idle:
		// A child may have died while it waited, so a failure here earns a new one.
		if out, err := c.ask(ctx, job{dot, format}); err == nil {
			return out, nil
		}
	default:
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	c, err := start()
	if err != nil {
		return "", fmt.Errorf("cannot start Graphviz: %w", err)
	}
	return c.ask(ctx, job{dot, format})
}

func start() (*child, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self)
	cmd.Env = append(os.Environ(), dormant.ChildVariable+"=1")
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return &child{cmd: cmd, in: gob.NewEncoder(in), out: gob.NewDecoder(out)}, nil
}

// ask has c lay out one graph, and then leaves it idle or ends it.
func (c *child) ask(ctx context.Context, j job) (string, error) {
	spare := context.AfterFunc(ctx, func() { _ = c.cmd.Process.Kill() })
	var r reply
	err := c.in.Encode(j)
	if err == nil {
		err = c.out.Decode(&r)
	}
	if !spare() {
		c.end()
		return "", ctx.Err()
	}
	if err == nil && r.Error != "" {
		err = errors.New(r.Error)
	}
	if err != nil {
		c.end()
		return "", fmt.Errorf("the layout by Graphviz failed: %w", err)
	}
	c.served += len(j.DOT)
	c.rest()
	return r.Output, nil
}

func (c *child) rest() {
	if c.served < childLifeBytes {
		select {
		case idle <- c:
			return
		default:
		}
	}
	c.end()
}

func (c *child) end() {
	_ = c.cmd.Process.Kill()
	_ = c.cmd.Wait() // reports the kill
}
