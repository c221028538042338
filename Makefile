# Every target makes the virtual environment first, if it is missing or out of date.
PYTHON ?= python3
BIN := .venv/bin
BUILD := $(BIN)/jupyter-book build . --all --warningiserror --keep-going

.PHONY: book test lab pdf handouts bench lint test-browser clean

book: .venv/ready
	rm -rf _build/html _build/.doctrees
	$(BUILD)

test: .venv/ready
	$(BIN)/python -m pytest

lab: .venv/ready
	$(BIN)/jupyter lab book/01-crowded-cell.ipynb --ServerApp.root_dir=. $(ARGS)

pdf: .venv/ready
	$(BIN)/python -m booktools.latex
	rm -rf _build/pdf
	LATEXMKOPTS="-halt-on-error -interaction=nonstopmode -quiet" \
		$(BUILD) --builder pdflatex --path-output _build/pdf
	cp _build/pdf/_build/latex/flexsector.pdf _build/flexsector.pdf

handouts: .venv/ready
	$(BIN)/python -m booktools.handouts

bench: .venv/ready
	$(BIN)/python -m benchmarks

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test-browser: .venv/dev-ready book
	$(BIN)/python -m pytest -o addopts= tests/browser

clean:
	rm -rf _build

.venv/ready: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/dev-ready: .venv/ready .ci/requirements.txt
	$(BIN)/python -m pip install --quiet -r .ci/requirements.txt
	touch $@
