#!/usr/bin/env bash
# Submits vpc bench as a Slurm job array, and a job that merges the shards.
set -euo pipefail

usage() {
	cat <<'END'
Usage: slurm-bench.sh --shards N --out DIR [--only LIST] [--vpc PROGRAM]
                      [--sbatch OPTION]... -- [solve] MODELS... [FLAGS]

  --shards N       tasks in the job array
  --out DIR        folder for results and logs, which every node must see
  --only LIST      submit just these shards, such as 2,5-7
  --vpc PROGRAM    the vpc to run (default: the one on PATH)
  --sbatch OPTION  passed to sbatch, such as --sbatch --mem=8G

What follows -- goes to vpc bench. Prints the ids of the two jobs.
END
}

fail() {
	echo "slurm-bench.sh: $*" >&2
	exit 255
}

shards='' out='' only='' vpc=vpc sbatch_options=()
while (($#)) && [[ $1 != -- ]]; do
	[[ $1 == -h || $1 == --help ]] && usage && exit
	(($# >= 2)) || fail "$1 lacks a value; see --help"
	case $1 in
	--shards) shards=$2 ;;
	--out) out=$2 ;;
	--only) only=$2 ;;
	--vpc) vpc=$2 ;;
	--sbatch) sbatch_options+=("$2") ;;
	*) fail "unknown option $1; see --help" ;;
	esac
	shift 2
done
(($# >= 2)) || fail "name the models after --; see --help"
shift
[[ $shards =~ ^[1-9][0-9]*$ ]] || fail "--shards must be a positive number"
[[ $out ]] || fail "--out must name a folder"
program=$(command -v -- "$vpc") || fail "cannot find $vpc; name it with --vpc"
command -v sbatch >/dev/null || fail "cannot find sbatch"

mkdir -p -- "$out/logs"
out=$(realpath -- "$out")
program=$(realpath -- "$program")
logs=${out//%/%%}/logs

bench=(bench)
if [[ $1 == solve ]]; then
	bench+=(solve)
	shift
fi

# The jobs take their words as arguments, so no name is parsed by a shell twice.
array=$(
	sbatch --parsable --job-name vpc-bench --array "${only:-1-$shards}" --output "$logs/shard-%a.log" \
		"${sbatch_options[@]}" /dev/stdin "$shards" "$program" "${bench[@]}" --jobs 1 "$@" --out "$out" <<'END'
#!/bin/sh
shards=$1
shift
exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"
END
)
array=${array%%;*}
echo "shards $array"

# afterany, so that a shard that died shows in the report as missing work.
merge=$(
	sbatch --parsable --job-name vpc-merge --dependency "afterany:$array" --output "$logs/merge.log" \
		"${sbatch_options[@]}" /dev/stdin "$program" bench merge "$out" <<'END'
#!/bin/sh
exec "$@"
END
)
echo "merge ${merge%%;*}"
