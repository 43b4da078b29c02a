name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    # `.ci/run` installs Chromium and Redis from Debian. Ubuntu has Chromium only as a snap.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # `npm run compare` builds the releases from history.
          fetch-depth: 0
      # A check clones the repository, which git allows only for its owner.
      - run: chown -R "$(id -u)" .
      - run: .ci/run
