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
    # The tests' outside programs are Debian's.
    container: debian:bookworm
    timeout-minutes: 40
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git bzip2 curl ca-certificates openjdk-17-jdk-headless maven python3
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
