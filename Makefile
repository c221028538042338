# Every target makes the virtual environment first, if it is missing or out of date.
# The pins install from wheels on Python 3.11 to 3.15: see `make pins`.
PYTHON ?= python3
PORT ?= 8000
COURSE ?= _build/course
BIN := .venv/bin
BUILD := $(BIN)/jupyter-book build . --all --warningiserror --keep-going
# The workers share the cores, so none may take them all.
PYTEST := OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BIN)/python -m pytest
CHECK_PYTHON := @$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.12")'
WORKERS := -n auto --maxprocesses 8

.PHONY: book page serve test test-readers test-browser test-lite lab strip pdf \
	figures handouts slides course marks test-course bench crosscheck lint pins clean

book: .venv/ready
	rm -rf _build/html _build/.doctrees
	$(BUILD)

page: .venv/ready
	$(BIN)/python -m booktools.preview $(or $(PAGE),$(error name a page, as in: make page PAGE=05))

# This builds the site only if there is none.
serve: .venv/ready
	test -f _build/html/index.html -a -d _build/html/lite || $(MAKE) book
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

# One worker runs all the cells of a notebook, in order.
test: .venv/ready
	$(PYTEST) $(WORKERS) --dist loadscope

test-readers: .venv/ready
	$(PYTEST) $(WORKERS) -o addopts= tests/readers

test-browser: .venv/dev-ready book
	$(PYTEST) $(WORKERS) -o addopts= tests/browser --ignore tests/browser/test_pyodide.py

# Pyodide comes from its CDN, or from the folder that FLEXSECTOR_PYODIDE names.
# One chapter runs at a time, since each is timed.
test-lite: .venv/dev-ready book
	FLEXSECTOR_PYODIDE="$(or $(FLEXSECTOR_PYODIDE),cdn)" \
		$(PYTEST) -o addopts= tests/browser/test_pyodide.py

lab: .venv/ready
	$(BIN)/jupyter lab book/01-crowded-cell.ipynb --ServerApp.root_dir=. \
		--LabApp.app_settings_dir=booktools/lab $(ARGS)

strip: .venv/ready
	$(BIN)/python -m booktools.strip

pdf: .venv/ready
	$(BIN)/python -m booktools.latex
	rm -rf _build/pdf
	LATEXMKOPTS="-halt-on-error -interaction=nonstopmode -quiet" \
		$(BUILD) --builder pdflatex --path-output _build/pdf
	cp _build/pdf/_build/latex/flexsector.pdf _build/flexsector.pdf

figures: .venv/ready
	$(BIN)/python -m booktools.figures

handouts: .venv/ready
	$(BIN)/python -m booktools.handouts

slides: _build/html/index.html
	$(BIN)/python -m booktools.course.slides

_build/html/index.html: .venv/ready $(wildcard book/*.* flexsector/*.* flexsector/*/*.py)
	$(MAKE) book

course: .venv-course/ready
	.venv-course/bin/python -X utf8 -m booktools.course.build "$(COURSE)" $(WEEK:%=--week %)

# This runs students' code: see the teaching guide.
marks: .venv-course/ready
	.venv-course/bin/python -X utf8 -m booktools.course.marks "$(COURSE)" $(WEEK:%=--week %)

test-course: .venv-course/ready
	.venv-course/bin/python -m pytest -o addopts= tests/course

bench: .venv/ready
	$(BIN)/python -m benchmarks

crosscheck: .venv-crosscheck/ready
	.venv-crosscheck/bin/python -m benchmarks.crosscheck

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# Pin what pyproject.toml asks for; ARGS=--upgrade takes the newest releases.
pins: .venv/dev-ready
	$(BIN)/python -m booktools.pins $(ARGS)

clean:
	rm -rf _build

.venv/ready: requirements.txt pyproject.toml
	$(CHECK_PYTHON)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/dev-ready: .venv/ready .ci/requirements.txt
	$(BIN)/python -m pip install --quiet -r .ci/requirements.txt
	touch $@

# nbgrader adds its own pages to JupyterLab, so it stays out of the readers' environment.
.venv-course/ready: requirements.txt booktools/course/requirements.txt pyproject.toml
	$(CHECK_PYTHON)
	test -x .venv-course/bin/pip || $(PYTHON) -m venv .venv-course
	.venv-course/bin/python -m pip install --quiet -r requirements.txt -r booktools/course/requirements.txt
	touch $@

# Sionna and PyTorch serve one script, so they too stay out.
.venv-crosscheck/ready: benchmarks/requirements.txt pyproject.toml
	$(CHECK_PYTHON)
	test -x .venv-crosscheck/bin/pip || $(PYTHON) -m venv .venv-crosscheck
	.venv-crosscheck/bin/python -m pip install --quiet -r benchmarks/requirements.txt -e .
	touch $@
