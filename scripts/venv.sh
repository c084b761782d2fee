#!/usr/bin/env bash
# Usage: venv.sh NAME. Prints the Python of a cached virtual environment that holds
# scripts/requirements/NAME.txt. Each set has its own, because vendors' pins conflict.
set -euo pipefail
# shellcheck source=scripts/env.sh
source "$(dirname "$0")/env.sh"

requirements=$ROOT/scripts/requirements/$1.txt
venv=$CACHE/venv/$1
if ! cmp -s "$requirements" "$venv/requirements.txt"; then
  say "Installing the Python packages of $1.txt into $venv"
  [[ -x $venv/bin/python ]] || python3 -m venv "$venv" >&2
  "$venv/bin/python" -m pip install --quiet --requirement "$requirements" >&2
  cp "$requirements" "$venv/requirements.txt"
fi
echo "$venv/bin/python"
