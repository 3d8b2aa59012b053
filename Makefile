PREFIX  ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
OUT     ?= bin/bench
EXE      = $(shell go env GOEXE)
STAMP    = -X main.version=$(VERSION)

.PHONY: help run test build cli editor install lint dist bench clean
.NOTPARALLEL:

help: ## list these targets
	@sed -n 's/^\([a-z]*\):.*## /\1|/p' Makefile | awk -F'|' '{printf "make %-8s %s\n", $$1, $$2}'

run: ## set up, build and open the editor on a sample, or on FILE=...
	@MAKE="$(MAKE)" sh app/scripts/launch "$(FILE)"

test: ## set up and run every test
	@sh app/scripts/setup test
	go test -timeout 30m ./...

build: cli editor ## build both programs into bin/

cli: ## build bin/loopcube, which needs only Go
	@sh app/scripts/setup cli
	CGO_ENABLED=0 go build -ldflags '$(STAMP)' -o bin/ ./app/loopcube

editor: ## build bin/loopcube-editor
	@sh app/scripts/setup editor
	go build -ldflags '$(STAMP)' -o bin/ ./app/loopcube-editor

install: build ## copy both programs to PREFIX/bin
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/loopcube$(EXE) bin/loopcube-editor$(EXE) "$(DESTDIR)$(PREFIX)/bin"
	@case ":$$PATH:" in *":$(PREFIX)/bin:"*) ;; *) echo "Add $(PREFIX)/bin to your PATH.";; esac

lint: ## run go vet and golangci-lint on all code, tests too
	@sh app/scripts/setup editor
	go vet ./...
	@sh app/scripts/lint ./...

dist: editor ## pack release archives into dist/; with MinGW-w64, the Windows editor too
	@sh app/scripts/dist "$(VERSION)"

bench: cli ## segment every mesh below MESHES=DIR and tabulate; with AGAINST=release, compare speeds
	@test -n "$(MESHES)" || { echo "Name a folder of meshes: make bench MESHES=DIR" >&2; exit 2; }
ifeq ($(AGAINST),release)
	@sh app/scripts/bench -meshes "$(MESHES)" $(FLAGS)
else
	@test -z "$(AGAINST)" || { echo "AGAINST can only be release" >&2; exit 2; }
	bin/loopcube batch "$(MESHES)" -o "$(OUT)" --fresh $(FLAGS)
endif

clean: ## remove bin/ and dist/
	rm -rf bin dist
