name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages. Ubuntu has Chromium only as a snap.
    container:
      image: node:20-bookworm
      options: --shm-size=2g
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
