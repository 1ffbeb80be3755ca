name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    env:
      DOTNET_NOLOGO: 1
      DOTNET_CLI_TELEMETRY_OPTOUT: 1
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Lint
        if: runner.os == 'Linux'
        run: dotnet dnx PowerShell --yes -- ./build.ps1 -Task Lint
      - name: Test
        run: dotnet dnx PowerShell --yes -- ./build.ps1 -Task Test
      - name: Example
        run: dotnet dnx PowerShell --yes -- ./build.ps1 -Task Example
      - name: Package
        run: dotnet dnx PowerShell --yes -- ./build.ps1 -Task Package
      - uses: actions/upload-artifact@v4
        if: runner.os == 'Linux'
        with:
          name: GlitchSearch
          path: artifacts/*.nupkg
