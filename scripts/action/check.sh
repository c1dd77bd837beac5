#!/usr/bin/env bash
# Runs `isacheck check` as the action's inputs say, annotates its findings, and ends with its status.
set -euo pipefail

fail() {
  echo "::error title=isacheck::$1"
  exit 2
}

given=()
[ -z "$DIRECTORY" ] || given+=(-D "$DIRECTORY")
# Without IFS=, read drops the blanks around a line.
while read -r line; do
  case $line in
    '') ;;
    --json | --json=* | --audit-json | --audit-json=*)
      fail 'The action writes the JSON reports itself. Its outputs "json" and "audit-json" name them.'
      ;;
    *) given+=("$line") ;;
  esac
done <<<"${ARGUMENTS//$'\r'/}"

reports=$(mktemp -d "$RUNNER_TEMP/isacheck-reports.XXXXXX")
flags=(--isabelle "$PROGRAM" --json "$reports/check.json")
echo "json=$reports/check.json" >>"$GITHUB_OUTPUT"
case $AUDIT in
  true)
    flags+=(--audit --audit-json "$reports/audit.json")
    echo "audit-json=$reports/audit.json" >>"$GITHUB_OUTPUT"
    ;;
  false) ;;
  *) fail 'The input "audit" must be true or false.' ;;
esac

# Theories can print anything. Up to the token, the runner takes none of it for a command.
token=$(node -p 'crypto.randomUUID()')
status=0
echo "::stop-commands::$token"
node "$GITHUB_ACTION_PATH/dist/daemon/cli/main.js" check "${flags[@]}" "${given[@]}" 2>&1 ||
  status=$?
printf '\n::%s::\n' "$token"

if [ "$status" != 0 ]; then
  node "$GITHUB_ACTION_PATH/dist/scripts/action/annotate.js" "$reports/check.json" "$reports/audit.json"
  exit "$status"
fi
# An argument such as --help ends well and checks nothing.
[ -s "$reports/check.json" ] || fail 'isacheck has checked nothing: see the input "arguments".'
