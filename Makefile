GO ?= go
REDERIVE := build/bin/rederive
LINT_VERSION := v2.15.0
LINT := build/bin/golangci-lint-$(LINT_VERSION)
VERSION = $(shell sed -n 's/^const Number = "\(.*\)"/\1/p' internal/version/version.go)
DIST = rederive-$(VERSION)-$(shell $(GO) env GOOS)-$(shell $(GO) env GOARCH)

.PHONY: report check test lint lab bench install dist clean help binary

report: binary ## re-derive the papers into figures/ and build/report/
	@$(REDERIVE) report $(FLAGS)

check: binary ## rerun everything and compare with figures/
	@$(REDERIVE) check $(FLAGS)

test: ## run all tests
	$(GO) test -timeout 30m ./...

lint: $(LINT) ## type-check and lint all code
	$(GO) build ./...
	$(GO) vet ./...
	$(LINT) run ./...

lab: binary ## open the notebooks in Jupyter
	@sh scripts/lab.sh $(REDERIVE) $(FLAGS)

bench: binary ## time each workload beside its peer
	@$(GO) run ./bench -rederive $(REDERIVE) $(FLAGS)

install: ## install rederive into Go's bin folder
	$(GO) install .

dist: ## pack the command into dist/
	rm -rf dist/$(DIST) && mkdir -p dist/$(DIST)
	CGO_ENABLED=0 $(GO) build -trimpath -ldflags '-s -w' -o dist/$(DIST)/rederive .
	cp README.md LICENSE THIRD_PARTY_NOTICES.md dist/$(DIST)/
	$(GO) list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' . | sort -u | \
	while read -r module dir; do \
		mkdir -p "dist/$(DIST)/licenses/$$module" && \
		find "$$dir" -maxdepth 1 -type f \( -name 'LICENSE*' -o -name 'COPYING*' \) -exec cp {} "dist/$(DIST)/licenses/$$module" \; ; \
	done
	tar -C dist -czf dist/$(DIST).tar.gz $(DIST)
	rm -rf dist/$(DIST)

clean: ## remove build/ and dist/
	rm -rf build dist

help: ## list the targets
	@sed -n 's/^\([a-z]*\):.*## /\1\t/p' Makefile

# The first pass prints a dot for each package compiled; the second reports any error.
binary:
	@command -v $(GO) >/dev/null || { echo 'Go is not on PATH: install Go 1.26 or later.' >&2; exit 1; }
	@printf 'Building rederive (a minute or so the first time) ' >&2
	@$(GO) build -v -o $(REDERIVE) . 2>&1 | while read -r _; do printf . >&2; done; echo >&2
	@$(GO) build -o $(REDERIVE) .

$(LINT):
	GOBIN="$(CURDIR)/build/bin" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv build/bin/golangci-lint $@
