#!/bin/sh
# Builds the Python wheel from a staged installation.
# usage: build-wheel.sh STAGE OUT
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp -R python/highs_vpc python/pyproject.toml "$work"
cp -R "$1/share/doc/highs-vpc/licenses" "$work"
mkdir "$work/highs_vpc/lib"
cp "$1"/lib/highs-vpc/libvpc*.so "$work/highs_vpc/lib"
echo "$VERSION" >"$work/VERSION"
# The libraries suit any Python, but only this platform.
printf '[bdist_wheel]\nplat_name = linux_%s\n' "$(uname -m)" >"$work/setup.cfg"
python3 -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir "$2" "$work"
