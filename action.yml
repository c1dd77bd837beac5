name: isacheck
description: Check the proofs of an Isabelle project with an independent kernel

inputs:
  release:
    description: The Isabelle release, such as Isabelle2024
    required: true
  directory:
    description: The directory whose ROOT has the sessions to check
    default: .
  arguments:
    description: Further arguments of "isacheck check", one on each line
    default: ''
  audit:
    description: Whether the audit decides, so that a theorem on an axiom of your own fails
    default: 'true'
  sha256:
    description: The SHA-256 that Isabelle's archive must have
    default: ''
  site:
    description: Isabelle's web site, or a mirror of it
    default: https://isabelle.in.tum.de
  cache-key:
    description: Jobs with the same key start from each other's cache
    default: ${{ github.job }}

outputs:
  json:
    description: The file with every verdict
    value: ${{ steps.check.outputs.json }}
  audit-json:
    description: The file with the audit
    value: ${{ steps.check.outputs.audit-json }}

runs:
  using: composite
  steps:
    - id: archive
      name: Restore Isabelle's archive
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/isabelle/archives
        key: isabelle:${{ inputs.release }}:${{ runner.arch }}:${{ inputs.site }}:${{ inputs.sha256 }}:end

    - id: install
      name: Install Isabelle
      shell: bash
      env:
        RELEASE: ${{ inputs.release }}
        SHA256: ${{ inputs.sha256 }}
        SITE: ${{ inputs.site }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action/install-isabelle.sh"

    - name: Keep Isabelle's archive
      if: steps.archive.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/isabelle/archives
        key: ${{ steps.archive.outputs.cache-primary-key }}

    - id: build
      name: Build isacheck
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/prepare.js"

    # An entry never changes, so each run saves its own and starts from the newest.
    - id: cache
      name: Restore the cache
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/isacheck-cache
        key: isacheck:${{ inputs.release }}:${{ runner.arch }}:${{ inputs.cache-key }}:${{ github.run_id }}:${{ github.run_attempt }}
        restore-keys: 'isacheck:${{ inputs.release }}:${{ runner.arch }}:${{ inputs.cache-key }}:'

    - id: check
      name: Check
      shell: bash
      env:
        ARGUMENTS: ${{ inputs.arguments }}
        AUDIT: ${{ inputs.audit }}
        DIRECTORY: ${{ inputs.directory }}
        PROGRAM: ${{ steps.install.outputs.isabelle }}
        ISACHECK_CACHE: ${{ runner.temp }}/isacheck-cache
      run: bash "$GITHUB_ACTION_PATH/scripts/action/check.sh"

    # The next runner could not tell that a cancelled run is dead, and would wait for its locks.
    - id: tidy
      name: Remove what a cancelled run has left
      if: always() && steps.cache.outcome == 'success'
      shell: bash
      env:
        ISACHECK_CACHE: ${{ runner.temp }}/isacheck-cache
      run: rm -rf -- "${ISACHECK_CACHE:?}"/isabelle-*/{locks,runs} "${ISACHECK_CACHE:?}"/*-users

    - name: Keep the cache
      if: always() && steps.cache.outcome == 'success'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/isacheck-cache
        key: ${{ steps.cache.outputs.cache-primary-key }}
