#!/bin/sh
# Runs a Python script on the C and C++ libraries that $CXX links against, and first prints which are loaded.
# usage: on-old-system.sh PYTHON SCRIPT
set -eu

system=$($CXX -print-sysroot)/lib64
# Python's own search path would lead to newer ones.
preload="$($CXX -print-file-name=libgcc_s.so.1) $($CXX -print-file-name=libstdc++.so.6)"
LD_PRELOAD=$preload exec "$system/ld-linux-x86-64.so.2" --library-path "$system" "$1" -c '
import highs_vpc, os, re, runpy, sys
libraries = set(re.findall(r"libstdc\+\+\S*", open("/proc/self/maps").read()))
print(os.confstr("CS_GNU_LIBC_VERSION"), *libraries, end=" ")
runpy.run_path(sys.argv.pop(), run_name="__main__")' "$2"
