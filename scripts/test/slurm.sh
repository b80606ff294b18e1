#!/usr/bin/env bash
# Tests slurm-bench.sh on a real single-node Slurm: a shard is killed and run
# again, and the result must equal that of a run without shards.
#
# Usage: slurm.sh VPC [HIGHS]
# Needs root, and Debian's slurm-wlm, munge and iproute2.
set -euo pipefail

fail() {
	echo "slurm.sh: $*" >&2
	exit 1
}

(($# >= 1)) || fail "usage: slurm.sh VPC [HIGHS]"
((EUID == 0)) || fail "Slurm's daemons need root"
for tool in slurmctld slurmd sbatch munged mungekey unshare ip; do
	command -v "$tool" >/dev/null || fail "cannot find $tool; install slurm-wlm, munge and iproute2"
done

# In namespaces of their own the daemons have no network but loopback, and
# cannot outlive this script.
if (($$ != 1)); then
	exec unshare --net --uts --pid --mount-proc --fork --kill-child "$BASH" "$0" "$@"
fi

scripts=$(dirname "$(realpath "$0")")/..
vpc=$(realpath "$1")
highs=$(realpath "${2:-$scripts/../.deps/highs/bin/highs}")
work=$(mktemp -d)
daemons=()

finish() {
	local status=$?
	((status == 0)) || tail -n 15 "$work"/*.log "$work"/*/logs/*.log >&2 || true
	kill "${daemons[@]}" 2>/dev/null || true
	wait
	rm -rf "$work"
	exit "$status"
}
trap finish EXIT
trap 'exit 1' INT TERM

await() {
	local what=$1 deadline=$((SECONDS + 120))
	shift
	until "$@"; do
		((SECONDS < deadline)) || fail "gave up waiting for $what"
		sleep 0.2
	done
}
node_is_idle() { [[ $(sinfo --noheader --format %t 2>/dev/null) == idle ]]; }
queue_is_empty() {
	local jobs
	jobs=$(squeue --noheader) && [[ -z $jobs ]]
}

start_slurm() {
	hostname localhost
	ip link set lo up
	# Slurm resolves no IPv4 name while 127.0.0.1 is the only address.
	ip address add 127.0.0.2/8 dev lo
	mkdir state spool
	export SLURM_CONF=$work/slurm.conf
	cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES State=UP
END
	mungekey --create --keyfile munge.key
	munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
		--pid-file "$work/munge.pid" --seed-file "$work/munge.seed" >munged.log 2>&1 &
	daemons+=($!)
	await munged test -S munge.socket
	slurmctld -D >slurmctld.log 2>&1 &
	daemons+=($!)
	slurmd -D >slurmd.log 2>&1 &
	daemons+=($!)
	await "the node" node_is_idle
}

# Six small covering knapsack problems, with optima from the stock program.
write_models() {
	mkdir models
	printf 'name\toptimum\n' >models/instances.tsv
	for i in 1 2 3 4 5 6; do
		cat >"models/knapsack$i.lp" <<END
Minimize
 cost: $((50 + i)) w + 43 x + $((31 + 2 * i)) y + 71 z
Subject To
 weight: 21 w + 32 x + 17 y + 41 z >= $((170 + 7 * i))
 volume: 33 w + 11 x + 19 y + 23 z >= $((141 + 5 * i))
General
 w x y z
End
END
		"$highs" "models/knapsack$i.lp" | awk -v name="knapsack$i" '/Primal bound/ { print name "\t" $3 }' >>models/instances.tsv
	done
}

# This highs holds up the second shard half-way, so the kill is no race.
write_gated_highs() {
	cat >gated-highs <<END
#!/bin/sh
case \$1 in *knapsack5.lp) [ -e "$work/gate" ] && touch "$work/held" && sleep 600 ;; esac
exec "$highs" "\$@"
END
	chmod +x gated-highs
	touch gate
}

cd "$work"
export TMPDIR=$work # The killed shard cannot remove its scratch folder.
start_slurm
write_models
write_gated_highs
bench=(models --leaves "2,4" --highs "$work/gated-highs")
out="sharded results"
submit() { "$scripts/slurm-bench.sh" --vpc "$vpc" --shards 3 --out "$out" "$@" -- "${bench[@]}"; }

array=$(submit | awk '$1 == "shards" { print $2 }')
await "the second shard" test -e held
scancel --signal KILL --full "${array}_2"
await "the first merge" queue_is_empty
[[ $(grep -c missing "$out/problems.csv") == 1 ]] || fail "the merge should miss one instance"
grep -q '^"knapsack5","missing"' "$out/problems.csv" || fail "the merge should miss knapsack5"
sha256sum "$out"/records/*.json >kept.sha256

rm gate
submit --only 2 >/dev/null
await "the second merge" queue_is_empty
[[ $(wc -l <"$out/problems.csv") == 1 ]] || fail "problems remain: $(cat "$out/problems.csv")"
sha256sum --check --quiet kept.sha256 || fail "finished work was measured again"

"$vpc" bench "${bench[@]}" --out whole >whole.log 2>&1 || fail "the run without shards failed"
diff <(ls whole/records) <(ls "$out/records") || fail "the records differ"
[[ $(wc -l <whole/bounds.csv) == 13 ]] || fail "want bounds for 6 models and 2 trees"
for table in table1 table2 shares gaps bounds; do
	diff "whole/$table.csv" "$out/$table.csv" || fail "$table.csv differs"
done
echo "slurm.sh: passed"
