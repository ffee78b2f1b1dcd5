# shellcheck shell=bash
# Sourced by each benchmark: puts the static program on PATH and moves to a scratch folder.
set -euo pipefail
export LC_ALL=C.UTF-8
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export PATH="$root/dist/linux-x86_64:$PATH"
scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill; rm -rf "$scratch"' EXIT
cd "$scratch" || exit

# The median wall time of a command, in milliseconds.
milliseconds() {
  hyperfine --shell=none --ignore-failure --warmup 3 --min-runs 15 --style none --export-csv times.csv --command-name run "$1" 2>/dev/null
  awk -F, 'NR == 2 { printf "%.2f", $4 * 1000 }' times.csv
}

ratio() { awk -v a="$1" -v b="$2" 'BEGIN { printf "%.2f", a / b }'; }
