#!/bin/sh
# Lays out an installation under DIR from what make has built.
# usage: stage.sh DIR
set -eu
. scripts/build/project.sh

out=$1
highs=.deps/highs
private=$out/lib/highs-vpc

rm -rf "$out"
mkdir -p "$out/bin" "$out/include/highs-vpc" "$private/stock" "$out/lib/pkgconfig" "$out/libexec/highs-vpc" "$out/share/doc/highs-vpc"
cp build/vpc "$out/bin/vpc"
cp capi/vpc.h "$out/include"
cp build/lib/libvpc.so build/lib/libvpc-engine-*-abi?.so "$private"
ln -s highs-vpc/libvpc.so "$out/lib/libvpc.so"
cp README.md "$out/share/doc/highs-vpc"
cp -R docs "$out/share/doc/highs-vpc"

# The stock library and program, in a folder that vpc exec never puts on a program's path.
cp -L "$highs/lib/libhighs.so.1" "$highs/bin/highs" "$private/stock"
ln -s ../../lib/highs-vpc/stock/highs "$out/libexec/highs-vpc/highs"

# For programs that are compiled against that library. No HiGHS that the prefix already has is overwritten.
ln -s libhighs.so.1 "$private/stock/libhighs.so"
cp -R "$highs/include/highs" "$out/include/highs-vpc"

# libvpc.so must come first. It defines all that some programs call, and then --as-needed would drop HiGHS.
cat >"$out/lib/pkgconfig/vpc.pc" <<EOF
prefix=\${pcfiledir}/../..
highsdir=\${prefix}/lib/highs-vpc/stock

Name: highs-vpc
Description: Strengthened V-polyhedral cuts for HiGHS, with HiGHS $NEWEST
Version: $VERSION
Cflags: -I\${prefix}/include/highs-vpc/highs -I\${prefix}/include/highs-vpc -I\${prefix}/include
Libs: -L\${highsdir} -L\${prefix}/lib -Wl,-rpath,\${highsdir} -Wl,-rpath,\${prefix}/lib -Wl,--push-state,--no-as-needed -lvpc -lhighs -Wl,--pop-state
EOF

scripts/build/gather-licences.sh "$out/share/doc/highs-vpc/licenses" ./cmd/vpc ./capi/engine
