#!/bin/sh
# Installs highspy for $PYTHON under DIR, built from the source of the default HiGHS, which is in HIGHS.
# Its extension holds no HiGHS and names none: the wheel's builder gives it one.
# usage: install-highspy.sh DIR HIGHS
set -eu

recipe=$(cd "$(dirname "$0")/../highs" && pwd)
. "$recipe/fetch.sh"

pybind11=pybind11==3.0.4
options="-std=c++17 -O2 -DNDEBUG -w -fPIC -shared -s -fvisibility=hidden -ftemplate-depth=2048"

ask_python() { "${PYTHON:-python3}" -c "import sysconfig; print(sysconfig.$1)"; }

build() {
	headers=$(ask_python "get_path('include')")
	[ -f "$headers/Python.h" ] || fail "$headers has no Python.h: install Python's headers, such as the package python3-dev"
	say "building highspy $version, which takes a minute or two, once"
	unpack_source
	install_tools "$pybind11" || fail "pip could not install $pybind11"
	source=$work/highspy-$version
	mkdir -p "$work/out/highspy-$version.dist-info"
	cp -R "$source/highspy/highspy" "$work/out"
	cp "$source/PKG-INFO" "$work/out/highspy-$version.dist-info/METADATA"
	cp "$(find "$work"/tools/pybind11-*.dist-info -name LICENSE)" "$work/out/pybind11.txt"
	# Debian's pyconfig.h includes a file from the folder above, where only the system's own compiler looks.
	${CXX:-c++} $options -I"$highs/include/highs" -I"$headers" -idirafter "$headers/.." -I"$work/tools/pybind11/include" \
		"$source/highspy/highs_bindings.cpp" -o "$work/out/highspy/_core$suffix"
}

[ $# -eq 2 ] || fail "usage: install-highspy.sh DIR HIGHS"
highs=$2
choose_version ""
suffix=$(ask_python "get_config_var('EXT_SUFFIX')")
key=$(echo "$pybind11 $options $suffix" | cat - "$highs/include/highs/HConfig.h" | fingerprint)
make_once "highspy-$version-$key" build

mkdir -p "$1"
cp -R "$made/." "$1"
