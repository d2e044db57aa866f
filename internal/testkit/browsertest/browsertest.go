// Package browsertest opens HTML reports in a real, headless Chromium for tests.
package browsertest

import (
	"context"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/gridplan/gridplan/internal/testkit/need"
)

// Page is a file that is open in the browser.
type Page struct {
	t   testing.TB
	tab context.Context

	mu     sync.Mutex
	faults []string
}

// Open loads an HTML file, or skips the test if there is no Chromium. The test fails if the page
// throws, logs an error, opens a dialog or asks for anything outside its file.
func Open(t testing.TB, path string) *Page {
	t.Helper()
	options := browserOptions(t)
	limited, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	allocator, cancel := chromedp.NewExecAllocator(limited, options...)
	t.Cleanup(cancel)
	tab, cancel := chromedp.NewContext(allocator)
	t.Cleanup(cancel)

	p := &Page{t: t, tab: tab}
	t.Cleanup(p.reportFaults)
	absolute, err := filepath.Abs(path)
	p.must(err)
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(absolute)}).String()
	p.must(chromedp.Listen(tab, func(event any) { p.watch(event, address) }))
	p.must(chromedp.Do(tab, chromedp.EmulateViewport(1280, 900), chromedp.Navigate(address)))
	return p
}

func browserOptions(t testing.TB) []chromedp.ExecAllocatorOption {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		program, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		return append(chromedp.DefaultExecAllocatorOptions[:],
			chromedp.ExecPath(program), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
			chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
			// Chromium refuses to start as root with its sandbox on.
			chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	}
	need.Lacking(t, "chromium on the PATH")
	return nil
}

func (p *Page) watch(event any, address string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		p.faults = append(p.faults, "threw: "+event.ExceptionDetails.Text)
	case *page.EventJavascriptDialogOpening:
		p.faults = append(p.faults, "opened a dialog: "+event.Message)
	case *cdplog.EventEntryAdded:
		if event.Entry.Level == "error" {
			p.faults = append(p.faults, "logged: "+event.Entry.Text)
		}
	case *network.EventRequestWillBeSent:
		if asked := event.Request.URL; asked != address && !strings.HasPrefix(asked, "blob:") {
			p.faults = append(p.faults, "asked for "+asked)
		}
	}
}

func (p *Page) reportFaults() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, fault := range p.faults {
		p.t.Error("the page " + fault)
	}
}

func (p *Page) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// Eval evaluates a JavaScript expression, and decodes its value into result as JSON.
func (p *Page) Eval(expression string, result any) {
	p.t.Helper()
	encoded, err := chromedp.Run(p.tab, chromedp.Evaluate[string]("JSON.stringify("+expression+")"))
	p.must(err)
	p.must(json.Unmarshal([]byte(encoded), result))
}

// Texts returns the text of every element that a CSS selector matches.
func (p *Page) Texts(selector string) []string {
	p.t.Helper()
	quoted, err := json.Marshal(selector)
	p.must(err)
	var texts []string
	p.Eval("[...document.querySelectorAll("+string(quoted)+")].map(e => e.textContent)", &texts)
	return texts
}

// Download clicks the first element that a CSS selector matches, and returns the path of the file that this saves.
func (p *Page) Download(selector string) string {
	p.t.Helper()
	dir := p.t.TempDir()
	_, err := chromedp.CallBrowser(p.tab, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir})
	p.must(err)
	p.must(chromedp.Do(p.tab, chromedp.Click(chromedp.CSS(selector))))
	for {
		entries, err := os.ReadDir(dir)
		p.must(err)
		for _, entry := range entries {
			if name := entry.Name(); !strings.HasSuffix(name, ".crdownload") && !strings.HasPrefix(name, ".") {
				return filepath.Join(dir, name)
			}
		}
		p.must(chromedp.Do(p.tab, chromedp.Sleep(20*time.Millisecond)))
	}
}
