# NOT YET RUN on GitHub. actionlint passes it, and the Linux commands have been run on Debian.
name: Three systems

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  sing:
    name: Install and sing (${{ matrix.system }}, Python ${{ matrix.python }})
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.12", "3.13", "3.14"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: ${{ matrix.python }}

      - name: Install SuperCollider on Linux
        if: runner.os == 'Linux'
        run: |
          source scripts/setup.sh
          install_programs "${SINGING_PROGRAMS[@]}"
      - name: Install SuperCollider on macOS
        if: runner.os == 'macOS'
        run: brew install --cask supercollider
      - name: Install SuperCollider on Windows
        if: runner.os == 'Windows'
        run: choco install supercollider --yes --no-progress

      # These machines have compilers, so a dependency with no wheel would otherwise go unnoticed.
      - name: Check that every dependency has a wheel
        run: "uv pip compile pyproject.toml --extra notation --only-binary :all:"
      - name: Install Patricia
        run: |
          uv tool install ".[notation]"
          uv tool dir --bin >>"$GITHUB_PATH"
      - name: Sing, and measure the pitch
        run: uv run scripts/check_install.py

  test:
    name: Linters and all the tests
    runs-on: ubuntu-latest
    # Ubuntu's Chromium is a snap, and scripts/setup.sh uses Debian's names for packages.
    container:
      image: debian:12
      options: --init --shm-size 512m --ulimit rtprio=95 --ulimit memlock=-1
    timeout-minutes: 90
    env:
      LANG: C.UTF-8
    steps:
      - uses: actions/checkout@v5
      - run: ./run test
