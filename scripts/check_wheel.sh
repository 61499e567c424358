#!/usr/bin/env bash
# Install reroot in a new environment outside the checkout, and run it in an empty folder whose
# path has a space. With the argument "git" it installs from the repository's URL, not a wheel.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [ "${1:-wheel}" = git ]; then
  package="git+file://$checkout"
else
  "$checkout/.venv/bin/python" -m build --outdir "$scratch/dist" "$checkout" >/dev/null
  package=$(echo "$scratch"/dist/*.whl)
fi
"${PYTHON:-python3}" -m venv "$scratch/new env"
"$scratch/new env/bin/python" -m pip install --quiet -c "$checkout/requirements.lock" "$package"

mkdir "$scratch/empty folder"
cd "$scratch/empty folder"
"$scratch/new env/bin/reroot" run --quick --offline
"$scratch/new env/bin/reroot" verify
[ "$(wc -l <reports/scorecard.csv)" = "$(wc -l <"$checkout/data/published.csv")" ]
"$scratch/new env/bin/reroot" init "a study"
"$scratch/new env/bin/reroot" run --dir "a study" --offline --strict
