#!/usr/bin/env bash
# Unpacks the official RELEASE from SITE below $RUNNER_TEMP/isabelle, and puts it on the job's PATH.
# An archive that is there already is not fetched again. If SHA256 is set, the archive must have it.
set -euo pipefail

# No message repeats an input that was not accepted: the runner reads commands in our output.
fail() {
  echo "::error title=isacheck::$1"
  exit 2
}

[[ $RELEASE =~ ^Isabelle20[0-9]{2}(-[0-9]+)?(-RC[0-9]+)?$ ]] ||
  fail 'The input "release" must name a release, such as Isabelle2024 or Isabelle2025-2.'
[[ ${SHA256-} =~ ^([0-9a-fA-F]{64})?$ ]] || fail 'The input "sha256" must be 64 hexadecimal digits.'
[[ $SITE =~ ^https?://[][A-Za-z0-9:/._~-]+$ ]] || fail 'The input "site" must be a plain http(s) URL.'
case $(uname -sm) in
  'Linux x86_64') file=${RELEASE}_linux.tar.gz ;;
  'Linux aarch64') file=${RELEASE}_linux_arm.tar.gz ;;
  *) fail 'The action needs a Linux runner, on x86-64 or ARM64.' ;;
esac

base=$RUNNER_TEMP/isabelle
archive=$base/archives/$file
isabelle=$base/$RELEASE/bin/isabelle

fetch() {
  curl --fail --silent --show-error --location --globoff --retry 3 \
    --connect-timeout 30 --speed-limit 1000 --speed-time 120 \
    --output "$base/download" --url "$1" && mv -- "$base/download" "$archive"
}

discard() {
  rm -rf -- "$archive" "${base:?}/$RELEASE"
  fail "$1"
}

mkdir -p -- "$base/archives"
# Each release keeps a site of its own. A mirror may have only the current one, in dist.
[ -f "$archive" ] ||
  fetch "${SITE%/}/website-$RELEASE/dist/$file" ||
  fetch "${SITE%/}/dist/$file" ||
  fail "$file could not be fetched from $SITE, neither from website-$RELEASE/dist nor from dist."

read -r digest _ < <(sha256sum <"$archive")
echo "$file has the SHA-256 $digest"
[[ -z ${SHA256-} || ${SHA256,,} == "$digest" ]] ||
  discard "$file has the SHA-256 $digest, and not $SHA256."

rm -rf -- "${base:?}/$RELEASE"
tar -xzf "$archive" -C "$base" --no-same-owner "$RELEASE" || discard "$file is no archive of $RELEASE."
[ -x "$isabelle" ] || discard "$file has no $RELEASE/bin/isabelle."

echo "$base/$RELEASE/bin" >>"$GITHUB_PATH"
echo "isabelle=$isabelle" >>"$GITHUB_OUTPUT"
