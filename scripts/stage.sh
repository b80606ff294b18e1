#!/bin/sh
# Lays out an installation under DIR from what make has built.
# usage: stage.sh DIR
set -eu

out=$1
highs=.deps/highs
private=$out/lib/highs-vpc
licences=$out/share/doc/highs-vpc/licenses

rm -rf "$out"
mkdir -p "$out/bin" "$out/include" "$private/stock" "$out/lib/pkgconfig" "$out/libexec/highs-vpc" "$licences"
cp build/vpc "$out/bin/vpc"
cp loader/vpc.h "$out/include"
cp build/lib/libvpc.so build/lib/libvpc-engine-*-abi?.so "$private"
ln -s highs-vpc/libvpc.so "$out/lib/libvpc.so"
cp README.md "$out/share/doc/highs-vpc"
cp -R docs "$out/share/doc/highs-vpc"

# The stock library and program, in a folder that vpc exec never puts on a program's path.
cp -L "$highs/lib/libhighs.so.1" "$highs/bin/highs" "$private/stock"
ln -s ../../lib/highs-vpc/stock/highs "$out/libexec/highs-vpc/highs"

cat >"$out/lib/pkgconfig/vpc.pc" <<EOF
prefix=\${pcfiledir}/../..

Name: highs-vpc
Description: Strengthened V-polyhedral cuts for HiGHS
Version: $VERSION
Cflags: -I\${prefix}/include
Libs: -L\${prefix}/lib -Wl,-rpath,\${prefix}/lib -lvpc
EOF

cp LICENSE "$licences/highs-vpc.txt"
cp NOTICE.md "$licences/NOTICE.md"
cp "$highs"/share/doc/HIGHS/LICENSE.txt "$licences/HiGHS.txt"
cp "$highs"/share/doc/HIGHS/THIRD_PARTY_NOTICES.md "$licences/HiGHS-third-party.md"
sed '/\*\//q' "$highs/include/highs/pdqsort/pdqsort.h" >"$licences/pdqsort.txt"
cp "$(go env GOROOT)/LICENSE" "$licences/Go.txt" || cp /usr/share/doc/golang-*-go/copyright "$licences/Go.txt"
go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/... | sort -u |
	while read -r module folder; do
		mkdir -p "$licences/$module"
		find "$folder" -maxdepth 2 -type f \( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
			! -name '*.go' -exec install -m 644 --backup=numbered {} "$licences/$module" \;
		[ -n "$(ls "$licences/$module")" ] || { echo "stage: $module has no licence file" >&2 && exit 1; }
	done
