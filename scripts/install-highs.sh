#!/bin/sh
# Installs the pinned HiGHS under DIR and describes it in DIR/lib/pkgconfig/highs.pc.
# usage: install-highs.sh DIR
set -eu

version=1.15.1

fail() {
	echo "install-highs: $*" >&2
	exit 1
}

[ $# -eq 1 ] || fail "usage: install-highs.sh DIR"
case "$(uname -sm)" in
"Linux x86_64") sha256=17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28 ;;
"Linux aarch64") sha256=d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3 ;;
*) fail "no HiGHS $version build is pinned for $(uname -sm)" ;;
esac

mkdir -p "$1"
prefix=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m pip download --quiet --disable-pip-version-check --no-deps --only-binary :all: \
	--dest "$work" "highsbox==$version" || fail "pip could not download highsbox $version"
set -- "$work"/highsbox-*.whl
echo "$sha256  $1" | sha256sum --check --status || fail "$(basename "$1") does not have the pinned sha256"
python3 -m zipfile -e "$1" "$work/wheel"

dist="$work/wheel/highsbox-$version.data/purelib/highsbox/highs_dist"
rm -r "$dist/lib/cmake" "$dist/lib/pkgconfig" # They name the packager's prefix.
chmod +x "$dist/bin/highs"
cp -R "$dist/." "$prefix"
[ -e "$prefix/lib64" ] || ln -s lib "$prefix/lib64" # bin/highs looks there.

# Written last, so that its presence marks a whole installation. The library
# was built with the old string ABI; without the flag, class layouts differ.
mkdir -p "$prefix/lib/pkgconfig"
cat >"$work/highs.pc" <<EOF
prefix=$(echo "$prefix" | sed 's/ /\\ /g')

Name: HiGHS
Description: Linear and mixed-integer optimisation
Version: $version
Cflags: -I\${prefix}/include/highs -D_GLIBCXX_USE_CXX11_ABI=0
Libs: -L\${prefix}/lib -Wl,-rpath,\${prefix}/lib -lhighs
EOF
mv "$work/highs.pc" "$prefix/lib/pkgconfig/highs.pc"
