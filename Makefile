# Each target first installs what it needs (on Debian) or says what is missing (elsewhere).

SHELL := bash
FILE ?= examples/fibonacci.rete
LINT_VERSION := v2.15.0
FYNE_VERSION := v1.7.4
CONCURRENT := ./engine/debug/... ./layout/... ./ui/...

# .ci/setup puts a Go here if the machine's own is too old to fetch a newer one.
export TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/retescope-tools
export PATH := $(TOOLS)/go/bin:$(PATH):/usr/local/go/bin
export GOTOOLCHAIN ?= auto
# Property tests draw the same cases each time. RAPID_SEED=0 make test draws new ones.
export RAPID_SEED ?= 1
export RAPID_NOFAILFILE ?= true

LINT := $(TOOLS)/golangci-lint-$(LINT_VERSION)/golangci-lint
FYNE := $(TOOLS)/fyne-$(FYNE_VERSION)/fyne

.PHONY: build run static test lint bench pictures package package-linux package-windows package-static

build: setup-window
	@[ -e bin/retescope ] || echo "The first build compiles the window's toolkit, which takes a few minutes."
	go build -o bin/retescope ./cmd/retescope

run: build
	bin/retescope "$(FILE)"

# Every command but the window, in one file that needs no libraries.
static: setup-go
	CGO_ENABLED=0 go build -o bin/retescope-static ./cmd/retescope

# The test of the real window starts its own Xvfb. The ci tag leaves it, and OpenGL, out of the second run.
test: setup-test
	env -u DISPLAY -u WAYLAND_DISPLAY go test -timeout 30m ./...
	env -u DISPLAY -u WAYLAND_DISPLAY go test -timeout 30m -race -tags ci $(CONCURRENT)

# docs/performance.md has the method.
bench: setup-test
	go test ./ui -run '^$$' -bench 'History|Large|Frames|Reloads' -benchtime 1x -timeout 30m
	go test ./ui -run '^$$' -bench 'Reload$$' -benchtime 20x
	go test ./cmd/retescope -run '^$$' -bench 'Race|Growth' -benchtime 3x -timeout 30m

lint: setup-window $(LINT)
	@files=$$("$$(go env GOROOT)/bin/gofmt" -l .) && [ -z "$$files" ] || { echo "gofmt would change: $$files"; exit 1; }
	go vet ./...
	$(LINT) run ./...

$(LINT): | setup-window
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

$(FYNE): | setup-go
	CGO_ENABLED=0 GOBIN=$(@D) go install fyne.io/tools/cmd/fyne@$(FYNE_VERSION)

# The archives go to dist/.
package: package-linux package-windows package-static

package-linux: setup-window setup-package $(FYNE)
	FYNE=$(FYNE) .ci/package linux

package-windows: setup-windows
	.ci/package windows

package-static: setup-package
	.ci/package static

pictures: build setup-pictures
	.ci/pictures

# install builds only if it must, so that after make, sudo make install compiles nothing as root.
bin/retescope: go.mod $(shell find assets cmd engine examples layout trace ui -type f)
	$(MAKE) build
	touch $@

PROGRAM := bin/retescope
ICON := assets/icon.png
ENTRY := assets/linux/io.github.retescope.desktop
TYPES := assets/linux/io.github.retescope.xml
include assets/linux/install.mk

setup-%:
	@.ci/setup $*
