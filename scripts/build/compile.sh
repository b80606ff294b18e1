#!/bin/sh
# Compiles a part that is to be installed, into build/. Its HiGHS must be in .deps.
# VPC_BUILD names another folder to build into, and VPC_HIGHS another of the newest HiGHS, both within the checkout.
# usage: compile.sh loader | program | engine HIGHS_VERSION STRING_ABI
set -eu
. scripts/build/project.sh

# What is installed must not lead back to the checkout, so it is built through a highs.pc of its own.
# usage: go_build OUT HIGHS_VERSION CFLAGS LIBS [GO_ARGUMENT]...
go_build() {
	out=$1 folder=$PWD/$build/pkgconfig/$(basename "$1") root=$highs
	[ "$2" = "$NEWEST" ] || root=.deps/highs-$2
	mkdir -p "$folder"
	printf 'Name: HiGHS\nDescription: HiGHS\nVersion: %s\nCflags: -I%s %s\nLibs: %s\n' \
		"$2" "$checkout/$root/include/highs" "$3" "$4" >"$folder/highs.pc"
	shift 4
	# Go's build cache does not notice that pkg-config's answer has changed.
	CGO_CPPFLAGS="${CGO_CPPFLAGS:-} -DVPC_TARGET=$(cksum <"$folder/highs.pc" | cut -d ' ' -f 1)" \
		PKG_CONFIG="'$PWD/scripts/pkg-config.sh'" PKG_CONFIG_PATH=$folder CGO_ENABLED=1 go build -trimpath -pgo scripts/solves.pgo -o "$out" "$@"
}

checkout=$(echo "$PWD" | sed 's/ /\\ /g')
build=${VPC_BUILD:-build} highs=${VPC_HIGHS:-.deps/highs}
mkdir -p "$build/lib"
case "$#:${1:-}" in
1:loader)
	${CC:-cc} -O2 -Wall -Wextra -Wno-cast-function-type -fexceptions -fPIC -shared -Wl,-soname,libvpc.so \
		-DVPC_VERSION="\"$VERSION\"" -DVPC_HIGHS_VERSIONS="\"$HIGHS_VERSIONS\"" -o "$build/lib/libvpc.so" capi/loader/*.c -ldl -lpthread
	;;
1:program)
	go_build "$build/vpc" "$NEWEST" "" "-L$checkout/$highs/lib -lhighs" -ldflags '-s -r $ORIGIN/../lib/highs-vpc/stock' ./cmd/vpc
	;;
3:engine) # It takes HiGHS's symbols from the program that it is loaded into.
	# Go links anew only if the object's name changes.
	object=$PWD/$build/wraps-$2-$3-$(cat capi/engine/wraps/* | cksum | cut -d ' ' -f 1).o
	${CC:-cc} -O2 -Wall -Wextra -fPIC -r -nostdlib -o "$object" capi/engine/wraps/*.c
	wraps=--wrap=mmap,--wrap=malloc,--wrap=pthread_create,--wrap=sigaction,--wrap=crosscall2
	go_build "$build/lib/libvpc-engine-$2-abi$3.so" "$2" "-D_GLIBCXX_USE_CXX11_ABI=$3" "" -buildmode=c-shared \
		-ldflags "-s -extldflags \"'$object' -Wl,$wraps\"" ./capi/engine
	;;
*) echo "usage: compile.sh loader | program | engine HIGHS_VERSION STRING_ABI" >&2 && exit 1 ;;
esac
