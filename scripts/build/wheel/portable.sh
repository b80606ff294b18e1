#!/bin/sh
# Runs COMMAND with a compiler whose output needs no more than glibc 2.28 and the C++ library of its time.
# micromamba installs it once, in the user's cache. Without micromamba, or with TOOLCHAIN=system, the system's compiler stays.
# usage: portable.sh COMMAND...
set -eu

recipe=$(cd "$(dirname "$0")/../../highs" && pwd)
. "$recipe/fetch.sh"

# HiGHS, highspy and the engine share C++ objects and exceptions, so they must share one C++ library: the system's.
# A later GCC calls functions that an old system's lacks. The run-time libraries are pinned as the linker takes their versions.
packages="gxx_impl_linux-64=8.5.0 libstdcxx-ng=8.5.0 libgcc-ng=8.5.0 binutils_impl_linux-64=2.46.1 sysroot_linux-64=2.28 zlib=1.3.2"
target=x86_64-conda-linux-gnu

install_toolchain() {
	say "installing a compiler for glibc 2.28, once"
	micromamba create --quiet --yes --prefix "$work/out" --override-channels --channel conda-forge $packages >&2 ||
		fail "micromamba could not install $packages; TOOLCHAIN=system builds without them"
	# It would have each library look for its own in this folder.
	sed -i "s|%{!static:-rpath $work/out/lib}||" "$work"/out/lib/gcc/$target/*/specs
	# Without that, the linker finds a library's own libraries only here.
	cp -L "$work/out/lib/libz.so.1" "$work/out/$target/sysroot/usr/lib64"
}

[ $# -gt 0 ] || fail "usage: portable.sh COMMAND..."
case ${TOOLCHAIN:-portable} in
system) ;;
portable)
	if [ "$(uname -m)" = x86_64 ] && command -v micromamba >/dev/null; then
		make_once "toolchain-$(echo "$packages" | sha256sum | cut -c 1-12)" install_toolchain
		# auditwheel refuses a wheel that needs more than this platform has.
		export PATH="$made/bin:$PATH" CC=$target-gcc CXX=$target-g++ CMAKE_PREFIX_PATH="$made" AUDITWHEEL_PLAT=manylinux_2_28_x86_64
		export VPC_BUILD=build/portable VPC_HIGHS=.deps/highs-portable
	else
		say "a wheel for glibc 2.28 takes micromamba and x86-64, so this one is for systems as new as this"
	fi
	;;
*) fail "TOOLCHAIN must be portable or system, not $TOOLCHAIN" ;;
esac
"$@" 9>&- # That is the cache's lock.
