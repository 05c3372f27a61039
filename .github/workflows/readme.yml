# The README's commands, on the three systems. .ci/run holds the full checks.
name: README

on: [push, pull_request]

permissions:
  contents: read

jobs:
  commands:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    env:
      # As a reader builds: with CI set, every warning is an error.
      CI: ""
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet run --project lib/DiracGrid.Workbook
      - run: dotnet run --file notebooks/table2.cs
      - run: dotnet run --project lib/DiracGrid.Workbook -- install
      - run: dotnet test
