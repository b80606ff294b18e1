#!/bin/sh
# Answers cgo's two questions about highs.pc on a machine without pkg-config.
set -eu

case "$1" in
--cflags) field=Cflags ;;
--libs) field=Libs ;;
*) echo "pkg-config.sh: only --cflags and --libs are known" >&2 && exit 1 ;;
esac

IFS=:
for folder in ${PKG_CONFIG_PATH:-}; do
	[ -f "$folder/highs.pc" ] || continue
	exec awk -v field="$field:" '
		function expand(text,   name) {
			while (match(text, /\$\{[A-Za-z_]+\}/)) {
				name = substr(text, RSTART + 2, RLENGTH - 3)
				text = substr(text, 1, RSTART - 1) value[name] substr(text, RSTART + RLENGTH)
			}
			return text
		}
		match($0, /^[A-Za-z_]+=/) { key = substr($0, 1, RLENGTH - 1); value[key] = expand(substr($0, RLENGTH + 1)) }
		$1 == field { print expand(substr($0, length(field) + 2)) }
	' "$folder/highs.pc"
done
echo "pkg-config.sh: no highs.pc in PKG_CONFIG_PATH" >&2
exit 1
