#!/bin/sh
# Installs a pinned HiGHS under DIR and describes it in DIR/lib/pkgconfig/highs.pc.
# Each version is made once, in the user's cache, and copied from there.
# usage: install-highs.sh DIR [VERSION]
set -eu

recipe=$(cd "$(dirname "$0")/highs" && pwd)

say() { echo "install-highs: $*" >&2; }
fail() { say "$@" && exit 1; }
pip() { PIP_ROOT_USER_ACTION=ignore python3 -m pip --quiet --disable-pip-version-check "$@"; }

# download PACKAGE [OPTION]... lets pip check the hash before it runs anything from the file.
download() {
	echo "$1==$version --hash=sha256:$sha256" >"$work/pin.txt"
	package=$1 && shift
	pip download --no-deps --require-hashes --requirement "$work/pin.txt" --dest "$work" "$@" ||
		fail "pip could not download $package $version with its pinned hash"
}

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
	download highspy --no-binary highspy
	tar -C "$work" -xzf "$work"/highspy-*.tar.gz
	pip install --no-warn-script-location --only-binary :all: --target "$work/tools" \
		--requirement "$recipe/tools.txt" || fail "pip could not install cmake and ninja"
	PATH=$work/tools/cmake/data/bin:$work/tools/bin:$PATH
	cmake -G Ninja -S "$recipe" -B "$work/build" --log-level WARNING -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_MESSAGE=NEVER \
		-DSOURCE="$work/highspy-$version" -DHIGHS_VERSION="$version" -DCMAKE_INSTALL_PREFIX="$work/out" >&2
	NINJA_STATUS="HiGHS $version: %p after %w, " ninja -C "$work/build" -j "$(nproc)" install >&2
}

[ $# -eq 1 ] || [ $# -eq 2 ] || fail "usage: install-highs.sh DIR [VERSION]"
[ "$(uname -s)" = Linux ] || fail "only Linux is supported"
read -r version _ origin flags sha256 <<EOF
$(awk -v version="${2:-}" -v machine="$(uname -m)" \
	'!/^#/ && (version == "" || $1 == version) && ($2 == "any" || $2 == machine) { print; exit }' "$recipe/versions.txt")
EOF
[ -n "$version" ] || fail "no HiGHS ${2:-} is pinned for $(uname -m); see $recipe/versions.txt"

cache=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/highs-vpc
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM
if ! mkdir -p "$cache" 2>/dev/null || [ ! -w "$cache" ]; then
	say "cannot write to $cache, so nothing is kept for the next time"
	cache=$work
fi
key=$({ echo "$sha256" && uname -m && ${CXX:-c++} --version && cat "$recipe"/CMakeLists.txt "$recipe"/*.list "$recipe"/*.cpp; } | sha256sum | cut -c 1-12)
made=$cache/highs-$version-$key

# A second build waits for the first. The renaming marks a whole one.
exec 9>"$made.lock"
flock --nonblock 9 || { say "waiting for another build of HiGHS $version" && flock 9; }
if [ ! -d "$made" ]; then
	"from_$origin"
	rm -rf "$made.part"
	mv "$work/out" "$made.part"
	mv "$made.part" "$made"
fi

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
