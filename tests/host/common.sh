# shellcheck shell=bash
# Sourced by the scripts beside it, whose first argument is the program.
set -euo pipefail
edipc=$(realpath "$1")
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
# shellcheck disable=SC2034
strict=(-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -Idriver)

skip_without() {
  command -v "$1" >/dev/null && return
  echo "$1 is not installed"
  exit 77
}

write_driver() { "$edipc" build "$here/$1" --quiet --werror -o image.DF --host driver "${@:2}"; }
