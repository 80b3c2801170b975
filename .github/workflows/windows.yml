# Tests, builds and installs on real Windows. This file has passed actionlint, and has never run.
name: Windows

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: windows-2022
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/start.py test
      - run: python packaging/start.py check-install

  installer:
    runs-on: windows-2022 # which comes with NSIS
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/start.py installer
      - name: Install, turn a table into a PDF, and uninstall
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\Noise Desk"
          $setup = Start-Process (Get-Item dist\windows\*-setup.exe).FullName /S -Wait -PassThru
          if ($setup.ExitCode) { throw "The installer ended with status $($setup.ExitCode)." }
          & "$folder\noise-desk.exe" assess resources\examples\welder.csv --pdf "$env:RUNNER_TEMP\protocol.pdf"
          if ($LASTEXITCODE) { throw "The installed program wrote no protocol." }
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path $folder) { throw "The program's folder is still there." }
      - uses: actions/upload-artifact@v4
        with:
          name: noise-desk-windows
          path: dist/windows/noise-desk-*.*
          if-no-files-found: error
