# `make` lists the targets.

PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(or $(CARGO_HOME),$(HOME)/.cargo))
FUZZ_SECONDS ?= 600

TARGET := $(or $(CARGO_TARGET_DIR),target)
FF3DC := $(TARGET)/release/ff3dc
NODE_PACKAGES := tests editors/vscode crates/ff3d-view/page
PYTHON_TOOLS := $(TARGET)/python-tools/bin
PYTHON_CODE := benches scripts editors/blender tests/blender
export PYTHONDONTWRITEBYTECODE := 1

.PHONY: help demo build install test lint snapshots gallery bench fuzz dist extension setup setup-tests

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile

demo: build ## Install what is missing, build ff3dc and draw an example
	$(FF3DC) run examples/gallery/blossom.ff3d -o blossom.glb
	@echo "The scene is $(CURDIR)/blossom.glb; open it in Blender or any glTF viewer."
	@echo "To watch it change as you edit: $(FF3DC) view examples/gallery/blossom.ff3d"

build: setup ## Build target/release/ff3dc
	cargo build --release --locked

install: build ## Put ff3dc on the PATH, beside cargo or in PREFIX/bin
	install -D $(FF3DC) "$(DESTDIR)$(PREFIX)/bin/ff3dc"

test: setup-tests editors/vscode/node_modules ## Install what is missing and run every test
	cargo test --workspace --locked --no-fail-fast -- --include-ignored
	npm --prefix editors/vscode test
	$(MAKE) dist extension
	tests/install.sh "$(TARGET)"
	tests/bare-system.sh "$(TARGET)"

lint: setup $(NODE_PACKAGES:%=%/node_modules) $(PYTHON_TOOLS)/ruff ## Check formatting, lints and types
	@scripts/setup.sh lint
	cargo fmt --all --check
	cargo fmt --manifest-path fuzz/Cargo.toml --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo clippy --manifest-path fuzz/Cargo.toml --target-dir "$(TARGET)" -- -D warnings
	cargo build --workspace --all-targets --locked
	"$(TARGET)/debug/ff3dc" fmt --check $$(find examples benches -name '*.ff3d')
	clang-19 -fsyntax-only -Wall -Wextra -Werror $$(find benches -name '*.c')
	for package in $(NODE_PACKAGES); do npm --prefix $$package run --silent lint || exit; done
	$(PYTHON_TOOLS)/ruff check $(PYTHON_CODE)
	$(PYTHON_TOOLS)/ruff format --check $(PYTHON_CODE)
	$(PYTHON_TOOLS)/mypy --cache-dir "$(TARGET)/mypy"
	shellcheck .ci/run scripts/*.sh tests/*.sh
	luacheck --quiet --globals vim -- tests/tool

snapshots: setup ## Accept changed error messages, and write docs/library.md again
	INSTA_UPDATE=always cargo test --test tool -- error_snapshots library

gallery: build ## Render the examples into docs/images with Blender
	@scripts/setup.sh blender svg
	scripts/gallery.sh $(FF3DC)

bench: build tests/node_modules ## Measure speed and memory beside C, clang and CPython
	@scripts/setup.sh bench blender browser
	python3 benches/run.py $(FF3DC) $(BENCH)

fuzz: ## Fuzz the four front ends and the formatter, each for FUZZ_SECONDS
	@scripts/setup.sh build fuzz
	scripts/fuzz.sh $(FUZZ_SECONDS)

dist: build ## Make a tarball, a .deb and the Blender add-on in target/dist
	@scripts/setup.sh dist
	scripts/dist.sh "$(TARGET)"

extension: editors/vscode/node_modules ## Package editors/vscode/firefly3d.vsix
	npm --prefix editors/vscode run package

setup: ## Install what building needs
	@scripts/setup.sh build

setup-tests: ## Install what the tests need
	@scripts/setup.sh build tests blender svg browser dist
	@$(MAKE) --no-print-directory tests/node_modules $(TARGET)/python-tests/bin/vpype

$(TARGET)/python-tests/bin/vpype: scripts/requirements-tests.txt
	python3.11 -m venv "$(TARGET)/python-tests"
	$(@D)/pip install --quiet --no-compile --requirement $<
	@touch $@

%/node_modules: %/package-lock.json | setup
	npm --prefix $* ci --no-audit --no-fund
	@touch $@

$(PYTHON_TOOLS)/ruff: scripts/requirements-lint.txt
	@scripts/setup.sh lint
	python3 -m venv "$(TARGET)/python-tools"
	$(PYTHON_TOOLS)/pip install --quiet --requirement $<
	@touch $@
