# Sourced by the scripts that fetch a pinned release, build from it in $work, and cache the result.
# They set $recipe to this folder.

say() { echo "$(basename "$0" .sh): $*" >&2; }
fail() { say "$@" && exit 1; }
pip() { PIP_ROOT_USER_ACTION=ignore "${PYTHON:-python3}" -m pip --quiet --disable-pip-version-check "$@"; }

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' INT TERM

# choose_version VERSION reads its line of versions.txt. An empty one is the default.
choose_version() {
	[ "$(uname -s)" = Linux ] || fail "only Linux is supported"
	command -v "${CXX:-c++}" >/dev/null || fail "there is no C++ compiler ${CXX:-c++}: install g++, or set CXX"
	read -r version _ origin flags sha256 <<EOF
$(awk -v version="$1" -v machine="$(uname -m)" \
		'!/^#/ && (version == "" || $1 == version) && ($2 == "any" || $2 == machine) { print; exit }' "$recipe/versions.txt")
EOF
	[ -n "$version" ] || fail "no HiGHS $1 is pinned for $(uname -m); see $recipe/versions.txt"
}

# download PACKAGE [OPTION]... lets pip check the hash before it runs anything from the file.
download() {
	echo "$1==$version --hash=sha256:$sha256" >"$work/pin.txt"
	package=$1 && shift
	pip download --no-deps --require-hashes --requirement "$work/pin.txt" --dest "$work" "$@" ||
		fail "pip could not download $package $version with its pinned hash"
}

# unpack_source leaves highspy's source in $work/highspy-$version.
unpack_source() {
	download highspy --no-binary highspy
	tar -C "$work" -xzf "$work"/highspy-*.tar.gz
}

install_tools() { pip install --no-warn-script-location --only-binary :all: --target "$work/tools" "$@"; }

# fingerprint digests the release, the compiler and its standard input.
fingerprint() { { echo "$sha256" && uname -m && ${CXX:-c++} --version && cat; } | sha256sum | cut -c 1-12; }

# make_once NAME FUNCTION sets $made to the cached copy of what FUNCTION leaves in $work/out.
make_once() {
	cache=${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/highs-vpc
	if ! mkdir -p "$cache" 2>/dev/null || [ ! -w "$cache" ]; then
		say "cannot write to $cache, so nothing is kept for the next time"
		cache=$work
	fi
	made=$cache/$1

	# A second build waits for the first. The renaming marks a whole one.
	exec 9>"$made.lock"
	flock --nonblock 9 || { say "waiting for another build of $1" && flock 9; }
	if [ ! -d "$made" ]; then
		"$2"
		rm -rf "$made.part"
		mv "$work/out" "$made.part"
		mv "$made.part" "$made"
	fi
}
