# Sourced first by every script. Gives PROJECT, a scratch folder WORK, and clean-up on any exit.
# shellcheck shell=bash

set -euo pipefail

PROJECT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
JOBS=$(nproc)
export PROJECT JOBS

say() { printf '%s\n' "$*" >&2; }

die() {
  say "${0##*/}: $*"
  exit 1
}

# Prints the comment at the top of the running script.
usage() { sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"; }

# For a script that takes no arguments: no_arguments "$@"
no_arguments() {
  case ${1:-} in
    -h | --help) usage && exit ;;
  esac
  (($# == 0)) || die "unknown argument $1; try --help"
}

# extension_version SOURCES
extension_version() { sed -n "s/^default_version = '\(.*\)'/\1/p" "$1/msketch.control"; }

# Runs a command, and shows its output only if it fails.
quietly() {
  local log
  log=$(mktemp "$WORK/log.XXXXXX")
  "$@" >"$log" 2>&1 && return
  cat "$log" >&2
  return 1
}

# on_exit FUNCTION: calls it before WORK is removed.
on_exit() { exit_hooks+=("$1"); }

clean_up() {
  local hook
  trap '' INT TERM HUP
  for hook in "${exit_hooks[@]}"; do "$hook" || true; done
  rm -rf "$WORK"
}

exit_hooks=()
WORK=$(mktemp -d "${TMPDIR:-/tmp}/msketch.XXXXXX")
trap clean_up EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP
# Under root, servers run as another user, who must be able to read what is built here.
umask 022
chmod 711 "$WORK"
