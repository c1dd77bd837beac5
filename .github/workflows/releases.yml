# The tests that need Isabelle, on each official release.
name: Releases

on:
  workflow_dispatch:
    inputs:
      site:
        description: Isabelle's web site, or a mirror of it
        default: https://isabelle.in.tum.de
  schedule:
    - cron: '17 3 * * 1'

permissions:
  contents: read

jobs:
  live:
    runs-on: ubuntu-24.04
    timeout-minutes: 180
    strategy:
      fail-fast: false
      matrix:
        release: [Isabelle2024, Isabelle2025, Isabelle2025-1, Isabelle2025-2, Isabelle2026]
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false

      - uses: actions/setup-node@v6
        with:
          node-version: 22

      - id: install
        name: Install Isabelle
        env:
          RELEASE: ${{ matrix.release }}
          SITE: ${{ inputs.site || 'https://isabelle.in.tum.de' }}
        run: bash scripts/action/install-isabelle.sh

      # The runner is thrown away, so AppArmor's rule is lifted for all of its programs.
      - name: Install bubblewrap
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq --no-install-recommends bubblewrap
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - id: build
        name: Build isacheck
        run: node scripts/prepare.js

      # It also fails if Isabelle is not found, where the tests would be skipped.
      - id: self-test
        name: Self-test
        run: node dist/daemon/cli/main.js doctor --self-test --json "$RUNNER_TEMP/doctor.json"

      - id: tests
        name: Live tests
        if: ${{ !cancelled() && steps.build.outcome == 'success' }}
        env:
          ISACHECK_TEST_HOL_CACHE: ${{ runner.temp }}/hol
        run: |
          grep -rlZE 'WithIsabelle|findIsabelle|ISACHECK_TEST_HOL_CACHE' --include='*.test.js' test |
            xargs -0 npm run -s jest -- --runInBand --runTestsByPath

      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: doctor-${{ matrix.release }}
          path: ${{ runner.temp }}/doctor.json
