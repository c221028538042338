name: Newest and lowest dependencies, and the PDF

on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

env:
  OPENBLAS_NUM_THREADS: "1" # the test workers share the cores

jobs:
  newest:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.x"
      - run: python -m pip install --upgrade -e ".[book,test]"
      - run: python -m pytest -n auto --dist loadscope
      - run: jupyter-book build . --all --warningiserror --keep-going

  lowest:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: pipx run uv pip install --system --resolution lowest-direct -e ".[book,test]"
      - run: python -m pytest -n auto --dist loadscope

  pdf:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: sudo apt-get update
      - run: >-
          sudo apt-get install -y --no-install-recommends texlive-xetex latexmk xindy
          texlive-latex-extra texlive-fonts-recommended fonts-freefont-otf tex-gyre
      - run: make pdf
