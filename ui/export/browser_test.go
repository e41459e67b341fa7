//go:build unix

package export

import (
	"bufio"
	"context"
	"encoding/json"
	"flag"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

var screenshots = flag.String("screenshots", "", "keep pictures of the pages in this `folder`")

// A browser is a headless Chromium with one page, driven by the DevTools protocol over a pair of pipes.
type browser struct {
	t       *testing.T
	in      *os.File
	out     *bufio.Reader
	id      int
	session string
	// complaints are the script's exceptions, the browser's warnings, and any request but that for the page.
	complaints []string
}

type object map[string]any

func findChromium(t *testing.T) string {
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "" {
		t.Skip("there is no chromium")
	}
	t.Fatal("there is no chromium")
	return ""
}

func openBrowser(t *testing.T, page string) *browser {
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--remote-debugging-pipe", "--user-data-dir=" + t.TempDir(),
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it does not start otherwise
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, findChromium(t), args...)
	commands, in, err := os.Pipe()
	must(t, err)
	out, replies, err := os.Pipe()
	must(t, err)
	cmd.ExtraFiles = []*os.File{commands, replies}
	must(t, cmd.Start())
	must(t, commands.Close())
	must(t, replies.Close())
	b := &browser{t: t, in: in, out: bufio.NewReader(out)}
	t.Cleanup(func() {
		_, _ = in.WriteString(`{"id":0,"method":"Browser.close"}` + "\x00") // it may have ended already
		_, _, _ = cmd.Wait(), in.Close(), out.Close()
		for _, complaint := range b.complaints {
			t.Error(complaint)
		}
	})

	target := call[struct{ TargetID string }](b, "Target.createTarget", object{"url": "about:blank"})
	b.session = call[struct{ SessionID string }](b, "Target.attachToTarget", object{"targetId": target.TargetID, "flatten": true}).SessionID
	for _, domain := range []string{"Runtime", "Log", "Network"} {
		b.do(domain+".enable", nil)
	}
	b.resize(1280, 720)
	b.open(page)
	return b
}

func (b *browser) open(page string) {
	address := (&url.URL{Scheme: "file", Path: page}).String()
	b.do("Page.navigate", object{"url": address})
	b.await(`location.href == "` + address + `" && document.getElementById("place")?.textContent`)
}

func call[T any](b *browser, method string, params object) (result T) {
	b.t.Helper()
	b.id++
	request, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Method  string `json:"method"`
		Params  object `json:"params,omitempty"`
		Session string `json:"sessionId,omitempty"`
	}{b.id, method, params, b.session})
	must(b.t, err)
	_, err = b.in.Write(append(request, 0))
	must(b.t, err)
	for {
		line, err := b.out.ReadBytes(0)
		must(b.t, err)
		var reply struct {
			ID            int
			Method        string
			Params        struct{ Type string }
			Result, Error json.RawMessage
		}
		must(b.t, json.Unmarshal(line[:len(line)-1], &reply))
		switch {
		case reply.Error != nil:
			b.t.Fatalf("%s: %s", method, reply.Error)
		case reply.ID == b.id:
			must(b.t, json.Unmarshal(reply.Result, &result))
			return result
		case slices.Contains([]string{"Runtime.exceptionThrown", "Log.entryAdded"}, reply.Method),
			reply.Method == "Network.requestWillBeSent" && reply.Params.Type != "Document":
			b.complaints = append(b.complaints, string(line))
		}
	}
}

func (b *browser) do(method string, params object) { call[struct{}](b, method, params) }

func evaluate[T any](b *browser, expression string) T {
	b.t.Helper()
	reply := call[struct {
		Result           struct{ Value T }
		ExceptionDetails json.RawMessage
	}](b, "Runtime.evaluate", object{"expression": expression, "returnByValue": true})
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

func (b *browser) await(condition string) {
	b.t.Helper()
	for !evaluate[bool](b, "Boolean("+condition+")") {
		if len(b.complaints) > 0 {
			b.t.FailNow()
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// texts returns the text of each element that a selector finds.
func (b *browser) texts(selector string) []string {
	return evaluate[[]string](b, "[...document.querySelectorAll(`"+selector+"`)].map(e => e.textContent)")
}

func (b *browser) text(selector string) string {
	return evaluate[string](b, "document.querySelector(`"+selector+"`).textContent")
}

const shift = 8

func (b *browser) press(key string, modifiers int) {
	for _, kind := range []string{"keyDown", "keyUp"} {
		b.do("Input.dispatchKeyEvent", object{"type": kind, "key": key, "modifiers": modifiers})
	}
}

// click presses the mouse on the middle of an element.
func (b *browser) click(selector string) {
	box := evaluate[struct{ X, Y, Width, Height float64 }](b, "document.querySelector(`"+selector+"`).getBoundingClientRect().toJSON()")
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.do("Input.dispatchMouseEvent", object{"type": kind, "x": box.X + box.Width/2, "y": box.Y + box.Height/2, "button": "left", "clickCount": 1})
	}
}

func (b *browser) resize(width, height int) {
	b.do("Emulation.setDeviceMetricsOverride", object{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false})
}

func (b *browser) screenshot(name string) {
	if *screenshots != "" {
		b.await("document.getAnimations().length == 0")
		must(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), call[struct{ Data []byte }](b, "Page.captureScreenshot", nil).Data, 0o644))
	}
}
