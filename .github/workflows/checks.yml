name: Checks

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
  workflow_call:

concurrency:
  group: checks-${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

permissions:
  contents: read

jobs:
  task:
    name: ${{ matrix.task }} on ${{ matrix.system }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        task: [tests]
        system: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.10", "3.13"]
        include:
          - { task: lint, system: ubuntu-latest, python: "3.11" }
          - { task: oldest, system: ubuntu-latest, python: "3.10" }
          - { task: docs, system: ubuntu-latest, python: "3.11" }
          - { task: package, system: ubuntu-latest, python: "3.11" }
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install "tox>=4.22"
      - run: python -m tox run -e ${{ matrix.task }}
      - name: Run the slow tests too
        if: matrix.task == 'tests' && runner.os == 'Linux'
        run: python -m tox run -e tests -- -m slow
      - if: matrix.task == 'docs' || matrix.task == 'package'
        uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.task }}-build
          path: ${{ matrix.task == 'docs' && 'build/site' || 'dist' }}
