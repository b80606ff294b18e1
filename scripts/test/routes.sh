#!/usr/bin/env bash
# Tests each way of using highs-vpc, with the real client, outside the checkout.
# It takes what make dist has left in dist/, and for Go and pip's git URL the last commit.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
cd "$work"
unset CGO_CPPFLAGS PKG_CONFIG_PATH

# expect PATTERN COMMAND... fails unless the command prints a match.
expect() {
	local output
	output=$("${@:2}" 2>&1) || true
	grep -Eq -- "$1" <<<"$output" || { printf 'FAIL: %s\nwanted %s, got:\n%s\n' "${*:2}" "$1" "$output" && exit 1; }
	echo "ok: $1"
}
applied='^vpc: [1-9][0-9]* cuts applied'

awk 'BEGIN {
	state = 1
	for (i = 0; i <= 5; i++) {
		printf "%s", (i == 0 ? "max\n" : i == 1 ? "\nst\n" : "")
		for (j = total = 0; j < 25; j++) {
			state = state * 75 % 65537
			a = i ? 1 + state % 99 : 50 + state % 20
			total += a
			printf " + %d x%d", a, j
		}
		if (i) printf " <= %d\n", total / 2
	}
	print "binary"
	for (j = 0; j < 25; j++) print " x" j
	print "end"
}' >model.lp

echo "== The archive, unpacked under a name with a space"
mkdir "un packed" && tar -C "un packed" -xzf "$checkout"/dist/*.tar.gz
ln -s "un packed"/* prefix
"$checkout/scripts/install-highs.sh" highs
"$checkout/scripts/install-highs.sh" older 1.15.1
optimum=$(highs/bin/highs model.lp | awk '/Primal bound/ { print $3 }')
expect "HiGHS version 1.16.1" prefix/bin/vpc --version
expect "Primal bound +$optimum\$" prefix/bin/vpc model.lp
expect "un packed/.*/libhighs.so" ldd "$(realpath prefix/bin/vpc)"
expect "Stock: HiGHS" prefix/bin/vpc bench model.lp --leaves 2 --out report

echo "== The stock program, and C"
export VPC_MODE=root
expect "$applied" prefix/bin/vpc exec highs/bin/highs model.lp
expect "$applied" prefix/bin/vpc exec older/bin/highs model.lp
expect "$applied" prefix/bin/vpc exec python3 "$checkout/scripts/test/clients/by_ctypes.py" highs/lib/libhighs.so model.lp
expect "$applied" prefix/bin/vpc exec python3 "$checkout/scripts/test/clients/by_ctypes.py" older/lib/libhighs.so model.lp
expect "$applied" prefix/bin/vpc exec sh -c "highs/bin/highs model.lp --threads 2 --parallel on"
client=("$checkout/scripts/test/clients/client.c" -Ihighs/include/highs -Iprefix/include -Lprefix/lib -Lhighs/lib "-Wl,-rpath,$work/prefix/lib:$work/highs/lib")
cc "${client[@]}" -lhighs -o plain
cc "${client[@]}" -Wl,--as-needed -lvpc -lhighs -o linked
cc "${client[@]}" -DWITH_HEADER -lvpc -lhighs -o header
cc "${client[@]}" -DWITH_HEADER -lhighs -lvpc -o reversed
expect "$applied" prefix/bin/vpc exec ./plain model.lp
expect "$applied" env VPC_REPORT=1 ./linked model.lp
expect "objective $optimum\$" ./linked model.lp
expect '"applied":[1-9]' env VPC_MODE=off ./header model.lp
expect "VPC_MODE must be" env VPC_MODE=always ./linked model.lp
expect "link with -lvpc before -lhighs" ./reversed model.lp

echo "== Callbacks on the older HiGHS, and where they cannot be had"
checks=("$checkout/python/tests/callbacks.cpp" -std=c++17 -Iprefix/include -Lprefix/lib "-Wl,-rpath,$work/prefix/lib" -Wl,--no-as-needed)
read -ra older_flags < <(PKG_CONFIG_PATH=older/lib/pkgconfig pkg-config --cflags --libs highs)
c++ "${checks[@]}" -lvpc "${older_flags[@]}" -o checks
c++ "${checks[@]}" "${older_flags[@]}" -lvpc -o reversed-checks
expect "^All checks passed" ./checks
expect "cannot have callbacks" ./reversed-checks
cp -RL prefix/lib/libvpc.so libvpc.so # It has no engine beside it.
expect "lazy constraints cannot be checked: cannot load the engine" env LD_PRELOAD="$work/libvpc.so" ./checks
rm libvpc.so

echo "== A HiGHS that cannot be hooked"
c++ -shared -fPIC "$checkout/scripts/test/clients/other_highs.cpp" -o libother.so
cc "${client[@]}" -L. "-Wl,-rpath,$work" -lother -o other
cc "${client[@]}" "$checkout/scripts/test/clients/other_highs.cpp" -lstdc++ -s -o inside
expect "without cuts: .* uses 1.14.0" prefix/bin/vpc exec ./other model.lp
expect "objective 7" prefix/bin/vpc exec ./other model.lp
expect "statically" prefix/bin/vpc exec ./inside model.lp
expect "incompatible HiGHS|symbol" env LD_PRELOAD="$work/libother.so" prefix/bin/vpc model.lp

# A program built from headers with one more member sees what a changed library would show it.
for class in Highs HighsMipSolverData; do
	cp -R highs "$class" && sed -i "s|^prefix=.*|prefix=$work/$class|" "$class/lib/pkgconfig/highs.pc"
	sed -i -E 's/^  (HighsInfo info_|double feastol);/  double moved[3];\n&/' "$(find "$class/include" -name "$class.h")"
	PKG_CONFIG_PATH=$work/$class/lib/pkgconfig CGO_CPPFLAGS=-DCHANGED_$class go build -C "$checkout" -o "$work/changed" ./cmd/vpc
	expect "its class $class is not laid out" ./changed model.lp
done

if command -v micromamba >/dev/null; then
	echo "== conda-forge's build"
	micromamba create --quiet --yes --prefix "$work/conda" --override-channels --channel conda-forge highs=1.15.1 highspy=1.15.1
	expect "$applied" prefix/bin/vpc exec conda/bin/highs model.lp
	expect "$applied" prefix/bin/vpc exec conda/bin/python -c "import highspy; h = highspy.Highs(); h.readModel('model.lp'); h.run()"

	echo "== The wheel, on the oldest libraries that its tag allows"
	if [[ $(echo "$checkout"/dist/*.whl) == *manylinux_2_28_x86_64* ]]; then
		minor=$("${PYTHON:-python3}" -c 'import sys; print(*sys.version_info[:2], sep=".")')
		micromamba create --quiet --yes --prefix "$work/old" --override-channels --channel conda-forge "python=$minor" pip
		old/bin/python -m pip install --quiet --root-user-action ignore --only-binary :all: --target site \
			--platform manylinux_2_28_x86_64 --platform manylinux2014_x86_64 "$checkout"/dist/*.whl
		expect "^glibc 2.28 libstdc\+\+.so.6.0.25 Optimal tour .* [1-9][0-9]* lazy" env PYTHONPATH=site \
			"$checkout/scripts/build/wheel/portable.sh" "$checkout/scripts/test/clients/on-old-system.sh" old/bin/python "$checkout/examples/python/tsp.py"
	else
		echo "Skipped: it was built with the system's compiler"
	fi
else
	echo "== Skipped, for want of micromamba: conda-forge's build, and the wheel on glibc 2.28"
fi
unset VPC_MODE

echo "== Python, callbacks, and the manual's commands"
"$checkout/scripts/test/python.sh" --slow

echo "All routes work."
