# Each target does its own set-up. All that it needs is Python 3.11 or later.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
STUBS := $(VENV)/micropython-stubs
PEER := $(VENV)/model-railway-signals
CHECKED := firmware/blockpost_firmware/instruments/*,firmware/blockpost_firmware/pins/gate.py
INSTALL := install --quiet --disable-pip-version-check

.PHONY: demo panel test lint bench wiring emulators clean
.PHONY: visitors day campaign flash-campaign rehearsal prove coverage mutation interop

demo: $(VENV)/.core
	@$(BIN)/blockpost demo $(LAYOUT)

panel: $(VENV)/.panel
	@$(BIN)/blockpost panel $(or $(LAYOUT),tyer) $(ARGS)

test: emulators
	$(BIN)/pytest -n auto --dist worksteal $(ARGS)

lint: $(VENV)/.dev $(STUBS)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --config-file firmware/mypy.ini

bench: emulators
	PYTHONPATH=tests $(BIN)/python -m bench $(ARGS)

visitors: $(VENV)/.dev
	TRAINS=200 $(BIN)/pytest -q -s tests/signaller/test_visitors.py

day: $(VENV)/.dev
	HOURS=24 EVERY_STAGE=1 $(BIN)/pytest -q -s tests/nord_sud

campaign: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python -m campaign $(ARGS)

flash-campaign: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python -m campaign.flash $(ARGS)

rehearsal: emulators
	$(BIN)/pytest -s tests/usb/rehearsal.py

prove: $(VENV)/.core
	@set -e; for layout in $(basename $(notdir $(wildcard boards/layouts/*.toml))) \
		$(wildcard tests/scenarios/layouts/remote_*.toml); do \
		$(BIN)/blockpost prove $$layout --out build/violations; done

coverage: $(VENV)/.dev
	$(BIN)/coverage run --data-file $(VENV)/coverage --branch --source firmware \
		-m pytest -q tests/instruments
	$(BIN)/coverage report --data-file $(VENV)/coverage --include '$(CHECKED)' \
		--show-missing --fail-under 100

mutation: $(VENV)/.dev
	PYTHONPATH=tests $(BIN)/python -m mutation.run $(ARGS)

interop: $(VENV)/.dev $(PEER)/.installed
	BLOCKPOST_TEST_BROKER=mosquitto $(BIN)/pytest tests/bridge
	$(BIN)/python tests/bridge/interop/work_trains.py $(PEER)/bin/python

wiring: $(VENV)/.dev
	$(BIN)/python -m blockpost.circuits

emulators: $(VENV)/.dev
	$(BIN)/blockpost setup

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"blockpost needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.core: pyproject.toml | $(BIN)/pip
	$(BIN)/pip $(INSTALL) --editable .
	@touch $@

$(VENV)/.panel: pyproject.toml | $(BIN)/pip
	$(BIN)/pip $(INSTALL) --editable '.[panel]'
	@touch $@ $(VENV)/.core

$(VENV)/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip $(INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.core $(VENV)/.panel

# Kept apart, as they replace the standard library's stubs.
$(STUBS): | $(BIN)/pip
	$(BIN)/pip $(INSTALL) --target $@ 'micropython-rp2-stubs==1.25.*'

# It is under the GPL, so it is only a peer for tests, in an environment of its own.
$(PEER)/.installed: | $(BIN)/pip
	$(PYTHON) -m venv $(PEER)
	$(PEER)/bin/pip $(INSTALL) 'model-railway-signals==6.4.*'
	@touch $@
