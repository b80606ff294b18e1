#!/usr/bin/env bash
# Runs our C and C++ under the address and undefined-behaviour sanitisers, and fails at the first finding.
# HiGHS itself, which PKG_CONFIG_PATH must lead to, is not instrumented.
set -euo pipefail
cd "$(dirname "$0")/../.."
. scripts/build/project.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# GCC's "undefined" leaves out the casts, and only the library's assertions see an index within a vector's spare room.
sanitise=(-O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
export CGO_ENABLED=1 CGO_CFLAGS="${sanitise[*]}" CGO_CXXFLAGS="${sanitise[*]}" CGO_LDFLAGS=-fsanitize=address,undefined
export ASAN_OPTIONS=detect_leaks=1 UBSAN_OPTIONS=print_stacktrace=1
unset VPC_MODE

# With -asan, the ends of the slices that Go lends to C are guarded too.
echo "== Package highs, and the loader's options"
go_test() { go test -asan -count 1 -timeout 30m -ldflags "-s=false -w=false" "$@"; } # A finding needs the symbols.
go_test -short ./highs ./internal/host ./internal/testkit/filetest ./internal/testkit/loadertest
go_test -short ./separator -run 'NodeCuts|SubMIPsAre' # Its other tests spend their time in Go.
go_test ./internal/testkit/stress -solves 20

echo "== The loader and the engine, from C and C++"
pkg_config=${PKG_CONFIG:-pkg-config}
# Only a shell undoes the escapes in these answers.
eval "highs_flags=($("$pkg_config" --cflags highs)) highs_libs=($("$pkg_config" --libs highs))"
read -r version abi < <(printf '#include <string>\n#include <HConfig.h>\nHIGHS_VERSION_MAJOR HIGHS_VERSION_MINOR HIGHS_VERSION_PATCH _GLIBCXX_USE_CXX11_ABI\n' |
	${CXX:-c++} "${highs_flags[@]}" -E -P -x c++ - | awk 'END { print $1 "." $2 "." $3, $4 }')
go build -asan -buildmode=c-shared -o "$work/libvpc-engine-$version-abi$abi.so" ./capi/engine
${CC:-cc} "${sanitise[@]}" -fexceptions -fPIC -shared -DVPC_VERSION="\"$VERSION\"" -DVPC_HIGHS_VERSIONS="\"$HIGHS_VERSIONS\"" \
	-o "$work/libvpc.so" capi/loader/*.c -ldl -lpthread

client=("${sanitise[@]}" "${highs_flags[@]}" -Icapi -L"$work" "-Wl,-rpath,$work" -Wl,--no-as-needed -lvpc "${highs_libs[@]}")
${CXX:-c++} -std=c++17 python/tests/callbacks.cpp "${client[@]}" -o "$work/callbacks"
${CC:-cc} examples/c/cover.c "${client[@]}" -o "$work/cover"
"$work/callbacks"
# Without the engine this program would still solve its model, and so prove nothing.
VPC_MODE=nodes "$work/cover" | tee "$work/cover.txt"
grep -q '"cuts_applied":[1-9]' "$work/cover.txt" || { echo "the example applied no cut" >&2 && exit 1; }
echo "The sanitisers found nothing."
