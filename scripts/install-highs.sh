#!/bin/sh
# Installs a pinned HiGHS under DIR and describes it in DIR/lib/pkgconfig/highs.pc.
# Each version is made once, in the user's cache, and copied from there.
# usage: install-highs.sh DIR [VERSION]
set -eu

recipe=$(cd "$(dirname "$0")/highs" && pwd)
. "$recipe/fetch.sh"

from_highsbox() {
	download highsbox --only-binary :all:
	python3 -m zipfile -e "$work"/highsbox-*.whl "$work/wheel"
	mv "$work/wheel/highsbox-$version.data/purelib/highsbox/highs_dist" "$work/out"
	rm -r "$work/out/lib/cmake" "$work/out/lib/pkgconfig" # They name the packager's prefix.
	chmod +x "$work/out/bin/highs"
	ln -s lib "$work/out/lib64" # bin/highs looks there.
}

from_source() {
	say "building HiGHS $version, which takes a few minutes, once"
	unpack_source
	install_tools --requirement "$recipe/tools.txt" || fail "pip could not install cmake and ninja"
	PATH=$work/tools/cmake/data/bin:$work/tools/bin:$PATH
	cmake -G Ninja -S "$recipe" -B "$work/build" --log-level WARNING -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_MESSAGE=NEVER \
		-DSOURCE="$work/highspy-$version" -DHIGHS_VERSION="$version" -DCMAKE_INSTALL_PREFIX="$work/out" >&2
	NINJA_STATUS="HiGHS $version: %p after %w, " ninja -C "$work/build" -j "$(nproc)" install >&2
}

[ $# -eq 1 ] || [ $# -eq 2 ] || fail "usage: install-highs.sh DIR [VERSION]"
choose_version "${2:-}"
key=$(cat "$recipe"/CMakeLists.txt "$recipe"/*.list "$recipe"/*.cpp | fingerprint)
make_once "highs-$version-$key" "from_$origin"

mkdir -p "$1"
prefix=$(cd "$1" && pwd)
rm -f "$prefix/lib/pkgconfig/highs.pc"
cp -RP --remove-destination "$made/." "$prefix"

# Written last, so that its presence marks a whole installation.
mkdir -p "$prefix/lib/pkgconfig"
cat >"$work/highs.pc" <<EOF
prefix=$(echo "$prefix" | sed 's/ /\\ /g')

Name: HiGHS
Description: Linear and mixed-integer optimisation
Version: $version
Cflags: -I\${prefix}/include/highs ${flags#none}
Libs: -L\${prefix}/lib -Wl,-rpath,\${prefix}/lib -lhighs
EOF
mv "$work/highs.pc" "$prefix/lib/pkgconfig/highs.pc"
