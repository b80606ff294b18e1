#!/bin/sh
# Builds the wheel's files, and lays them out under the empty DIR as a project for setuptools.
# usage: stage.sh DIR
set -eu
. scripts/build/project.sh

out=$1
lib=$out/highs_vpc/lib
bundled=$out/highs_vpc/bundled
build=${VPC_BUILD:-build} root=${VPC_HIGHS:-.deps/highs}

scripts/install-highs.sh "$root"
scripts/build/install-highspy.sh "$bundled" "$root"
abi=$(echo '#include <string>' | ${CXX:-c++} -x c++ -E -dM - | awk '$2 == "_GLIBCXX_USE_CXX11_ABI" { print $3 }')
[ -n "$abi" ] || { echo "stage: ${CXX:-c++} does not use GCC's C++ library: set CXX=g++" >&2 && exit 1; }
engine=libvpc-engine-$NEWEST-abi$abi.so
scripts/build/compile.sh loader
scripts/build/compile.sh engine "$NEWEST" "$abi"

mkdir "$lib"
cp python/highs_vpc/*.py python/highs_vpc/py.typed "$out/highs_vpc"
cp "$build/lib/libvpc.so" "$build/lib/$engine" "$lib"
headers=$("${PYTHON:-python3}" -c "import sysconfig; print(sysconfig.get_path('include'))")
${CC:-cc} -O2 -Wall -Wextra -fexceptions -fPIC -shared -s -I"$headers" -idirafter "$headers/.." -Icapi python/bridge.c \
	-L"$lib" -lvpc -Wl,-rpath,'$ORIGIN' -o "$lib/libvpc-python.so"

# The dynamic linker loads one library of a name, and OR-Tools has a libhighs.so.1.
highs=libhighs-vpc.so.1
cp -L "$root/lib/libhighs.so.1" "$lib/$highs"
patchelf --set-soname "$highs" "$lib/$highs"

# link FILE FOLDER has FILE load libvpc.so and then HiGHS. That order alone puts the hooks
# in front, so neither library has to be global. patchelf adds each name at the start.
link() {
	patchelf --add-needed "$highs" "$1"
	patchelf --add-needed libvpc.so "$1"
	patchelf --force-rpath --set-rpath "$2" "$1"
}
link "$lib/$engine" '$ORIGIN'
link "$bundled"/highspy/_core.*.so '$ORIGIN/../../lib'

scripts/build/gather-licences.sh "$out/licenses" ./capi/engine
mv "$bundled/pybind11.txt" "$out/licenses"
cp pyproject.toml "$out"
echo "$VERSION" >"$out/VERSION"
# An extension, even one that is ready-made, gives the wheel this Python's and this platform's tags.
cat >"$out/setup.py" <<EOF
import setuptools
class Binary(setuptools.Distribution):
    def has_ext_modules(self): return True
setuptools.setup(distclass=Binary)
EOF
