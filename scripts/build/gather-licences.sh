#!/bin/sh
# Copies to DIR the licences of this project, of HiGHS, and of all that the Go packages are made of.
# usage: gather-licences.sh DIR PACKAGE...
set -eu

licences=$1
shift
highs=${VPC_HIGHS:-.deps/highs}

mkdir -p "$licences"
cp LICENSE "$licences/highs-vpc.txt"
cp NOTICE.md "$licences/NOTICE.md"
cp "$highs"/share/doc/HIGHS/LICENSE.txt "$licences/HiGHS.txt"
cp "$highs"/share/doc/HIGHS/THIRD_PARTY_NOTICES.md "$licences/HiGHS-third-party.md"
sed '/\*\//q' "$highs/include/highs/pdqsort/pdqsort.h" >"$licences/pdqsort.txt"
# PyPI's and Debian's Go lack the first file. The second has the same text.
root=$(go env GOROOT)
for file in "$root/LICENSE" "$root/src/vendor/golang.org/x/sys/LICENSE" /usr/share/doc/golang-*-go/copyright; do
	[ ! -f "$file" ] || break
done
install -m 644 "$file" "$licences/Go.txt"
go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' "$@" | sort -u |
	while read -r module folder; do
		mkdir -p "$licences/$module"
		find "$folder" -maxdepth 2 -type f \( -iname '*licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
			! -name '*.go' ! -name '*.sh' -exec install -m 644 --backup=numbered {} "$licences/$module" \;
		[ -n "$(ls "$licences/$module")" ] || { echo "gather-licences: $module has no licence file" >&2 && exit 1; }
	done
