# Each target does its own set-up. All that it needs is Python 3.11 or later.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
STUBS := $(VENV)/micropython-stubs

.PHONY: demo test lint bench emulators clean

demo: $(VENV)/.core
	@$(BIN)/blockpost demo $(LAYOUT)

test: emulators
	$(BIN)/pytest -n auto $(ARGS)

lint: $(VENV)/.dev $(STUBS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

bench: emulators
	$(BIN)/python tests/bench/chip_bench.py

emulators: $(VENV)/.dev
	$(BIN)/blockpost setup

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"blockpost needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ $(VENV)/.core

# Kept apart, as they replace the standard library's stubs.
$(STUBS): | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --target $@ 'micropython-rp2-stubs==1.25.*'
