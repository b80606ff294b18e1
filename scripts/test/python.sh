#!/usr/bin/env bash
# Runs python/tests outside the checkout, on the wheel and the archive that make dist has left in dist/.
# With --slow it adds the large clients, and the manual's commands, which build from the last commit.
# usage: python.sh [--slow] [PYTEST_ARGUMENT]...
set -euo pipefail

checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
cd "$work"
unset CGO_CPPFLAGS PKG_CONFIG PKG_CONFIG_PATH MAKEFLAGS VPC_MODE

clients=(hypothesis matplotlib mip pulp pyomo scipy) selection=(-m "not slow")
if [ "${1:-}" = --slow ]; then
	clients+=(cvxpy linopy ortools highspy-extras==1.16.0) selection=()
	shift
fi

mkdir prefix && tar -C prefix --strip-components 1 -xzf "$checkout"/dist/*.tar.gz
"${PYTHON:-python3}" -m venv venv
install() { venv/bin/pip install --quiet --disable-pip-version-check --no-compile "$@"; }
install "$checkout"/dist/*.whl pytest "${clients[@]}"
for version in 1.15.1 1.16.1; do
	install --no-deps --target "stock/$version" "highspy==$version"
done
VPC=$work/prefix/bin/vpc STOCK_HIGHSPY=$work/stock \
	venv/bin/pytest -q -p no:cacheprovider --basetemp "$work/tests" "${selection[@]}" "$checkout/python/tests" "$@"

# pip has chosen PuLP 4 from Python 3.12 on.
if venv/bin/python -c "import pulp, sys; sys.exit(pulp.__version__ < '4')"; then
	install --no-deps --target pulp3 'pulp==3.3.*'
	PYTHONPATH=$work/pulp3 venv/bin/pytest -q -p no:cacheprovider -k 'pulp or outer_approximation' \
		"$checkout"/python/tests/test_{layers,layer_sets,pulp,examples}.py
else
	echo "PuLP 4 was not tested: it needs PYTHON to be 3.12 or later."
fi
