PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint bench

demo: $(VENV)/.grader
	$(BIN)/grader grade elc submissions -o results

test: $(VENV)/.tools
	$(BIN)/pytest -n auto --dist loadfile

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: $(VENV)/.tools
	$(BIN)/python -m benchmarks

$(VENV)/.grader: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.tools: $(VENV)/.grader
	$(BIN)/python -m pip install --quiet --editable ".[test,lint]"
	touch $@
