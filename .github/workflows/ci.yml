name: CI

on:
  push:
    branches: [main]
  pull_request:
  # Once a week, the generated tests get a new seed.
  schedule:
    - cron: "17 4 * * 1"

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # `.ci/run` installs Chromium, Redis and tmux from Debian. Ubuntu has Chromium only as a snap.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # `npm run compare` builds the releases from history.
          fetch-depth: 0
      # A check clones the repository, which git allows only for its owner.
      - run: chown -R "$(id -u)" .
      - name: Draw a random seed
        if: github.event_name == 'schedule'
        run: echo "SEED=$(shuf -i 2-2000000000 -n 1)" | tee -a "$GITHUB_ENV"
      - run: .ci/run

  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: npm ci
      # This reporter also prints why each skipped test was skipped.
      - run: npm test -- --reporter=verbose
        shell: bash
