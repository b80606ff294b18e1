#!/bin/sh
# Runs vpc bench on the folder at /models, or the demo if none is mounted.
# Arguments go to vpc bench; a first one of "solve" compares solve times.
set -eu

if [ ! -d /models ]; then
	[ $# -eq 0 ] || { echo "vpc: mount a folder of models at /models" >&2 && exit 255; }
	exec vpc demo
fi
if [ ! -w /results ]; then
	echo "vpc: user $(id -u) cannot write to /results: run the container with --user \"\$(id -u)\"" >&2
	exit 255
fi
if [ "${1:-}" = solve ]; then
	shift
	exec vpc bench solve /models --out /results "$@"
fi
exec vpc bench /models --out /results "$@"
