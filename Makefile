PYTHON ?= python3
BIN := .venv/bin
PYODIDE := $(shell sed -n 's/^PYODIDE = "\(.*\)".*/\1/p' coursekit/page/bundle.py)

.PHONY: demo test lint bench runtime

demo: .venv/run
	$(BIN)/coursekit demo demo

test: .venv/dev
	$(BIN)/pytest -n auto

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# For a shorter run, name modules: make bench ONLY="solving drawing"
bench: .venv-bench/ready
	.venv-bench/bin/python benchmarks/run.py $(ONLY)

# Pyodide, for the tests and the benchmark of the students' page. They also need chromium on PATH.
runtime: .runtime/$(PYODIDE)

.runtime/$(PYODIDE):
	rm -rf .runtime
	mkdir .runtime
	npm install --prefix .runtime --no-save --no-package-lock --ignore-scripts --no-audit --no-fund \
		pyodide@$(PYODIDE)
	touch $@

.venv/run: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/dev: .venv/run
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

# The peers are large, so they stay out of the environment for development.
.venv-bench/ready: pyproject.toml
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install --quiet --disable-pip-version-check --editable .
	-.venv-bench/bin/pip install --quiet --disable-pip-version-check --editable '.[bench]' && touch $@
