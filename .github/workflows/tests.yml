# .ci/run, and what that cannot do on one x64 Linux machine.
name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_CLI_TELEMETRY_OPTOUT: 1
  DOTNET_NOLOGO: 1

jobs:
  all-checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: debian:12
      # Reaps the servers that the scripts start. Chromium needs more shared memory than the default.
      options: --init --shm-size 1g
    steps:
      # Before the checkout: without Git it would download the files and leave out the history.
      - run: apt-get update && apt-get install -y --no-install-recommends bzip2 ca-certificates curl git libicu72
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # .ci/compatibility builds the earlier releases.
          fetch-depth: 0
      # The checkout belongs to the runner's user, and the container runs as root.
      - run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: .ci/run

  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: windows-latest, dotnet: 10.0.x }
          - { system: macos-latest, dotnet: 10.0.x }
          - { system: ubuntu-24.04-arm, dotnet: 10.0.x }
          - { system: ubuntu-latest, dotnet: 11.0.x }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: ${{ matrix.dotnet }}
        env:
          # A folder of its own hides the versions that the runner already has.
          DOTNET_INSTALL_DIR: ${{ runner.temp }}/dotnet
      - run: dotnet run -c Release --project tests/Platforms/PlatformCheck
      - run: dotnet test -c Release

  sql-server:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    services:
      sqlserver:
        image: mcr.microsoft.com/mssql/server:2022-latest
        env:
          ACCEPT_EULA: "Y"
          MSSQL_SA_PASSWORD: Only-for-this-job-1
        ports:
          - 127.0.0.1:1433:1433
        options: >-
          --health-cmd "/opt/mssql-tools18/bin/sqlcmd -C -U sa -P Only-for-this-job-1 -Q 'SELECT 1'"
          --health-interval 5s --health-retries 30
    env:
      PHC_TEST_SQLSERVER: Server=127.0.0.1,1433;User Id=sa;Password=Only-for-this-job-1;TrustServerCertificate=True
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - run: dotnet test tests/Identity.PhcHasher.Cli.Tests -c Release
