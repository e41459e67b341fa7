# Each target first installs what it needs (on Debian) or says what is missing (elsewhere).

SHELL := bash
FILE ?= examples/fibonacci.rete
LINT_VERSION := v2.15.0
CONCURRENT := ./engine/debug/... ./layout/... ./ui/...

# .ci/setup puts a Go here if the machine's own is too old to fetch a newer one.
export TOOLS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/retescope-tools
export PATH := $(TOOLS)/go/bin:$(PATH):/usr/local/go/bin
export GOTOOLCHAIN ?= auto

LINT := $(TOOLS)/golangci-lint-$(LINT_VERSION)/golangci-lint

.PHONY: build run static test lint setup-go setup-window setup-test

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

lint: setup-window $(LINT)
	@files=$$("$$(go env GOROOT)/bin/gofmt" -l .) && [ -z "$$files" ] || { echo "gofmt would change: $$files"; exit 1; }
	go vet ./...
	$(LINT) run ./...

$(LINT): | setup-window
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

setup-go setup-window setup-test:
	@.ci/setup $(@:setup-%=%)
