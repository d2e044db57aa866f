#!/usr/bin/env bash
# Runs a command beside a real one-node Slurm, made from Debian's packages:
#
#     scripts/with-slurm.sh go test -tags slurm -run Slurm ./cmd/gridplan
#
# The cluster has network and process namespaces of its own. So it cannot meet another Slurm on this
# machine, and every daemon and job ends with the command. It needs root.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

fail() {
	echo "with-slurm: $*" >&2
	exit 1
}

install_missing() {
	local program
	for program in slurmctld slurmd sbatch munged ip; do
		if ! command -v "$program" >/dev/null; then
			apt-get update -qq
			DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
				slurmctld slurmd slurm-client munge iproute2
			return
		fi
	done
}

# Arrays are limited to four tasks, so that even a small study has to be split.
configure() {
	local dir=$1 host
	host=$(hostname -s)
	mkdir "$dir/state" "$dir/spool"
	mungekey --create --keyfile="$dir/munge.key"
	echo "CgroupPlugin=cgroup/v1" >"$dir/cgroup.conf"
	cat >"$dir/slurm.conf" <<-EOF
		ClusterName=gridplan
		SlurmctldHost=$host(127.0.0.1)
		SlurmUser=root
		AuthType=auth/munge
		AuthInfo=socket=$dir/munge.socket
		StateSaveLocation=$dir/state
		SlurmdSpoolDir=$dir/spool
		SlurmctldPidFile=$dir/slurmctld.pid
		SlurmdPidFile=$dir/slurmd.pid
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		MpiDefault=none
		MailProg=/bin/true
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU_Memory
		DefMemPerCPU=500
		SchedulerParameters=batch_sched_delay=0,sched_interval=1
		SlurmdParameters=config_overrides
		MaxArraySize=4
		NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
		PartitionName=main Nodes=ALL Default=YES
		PartitionName=short Nodes=ALL MaxTime=30
	EOF
}

await() {
	local what=$1 _
	shift
	for _ in $(seq 300); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.1
	done
	tail -n 20 "$WITH_SLURM_DIR"/*.log >&2
	fail "$what did not start"
}

node_is_idle() { [[ $(sinfo --noheader --partition=main --format=%t) == idle ]]; }

start_cluster() {
	local dir=$1
	ip link set lo up
	# The resolver ignores 127.0.0.1 unless the machine has another IPv4 address.
	ip address add 127.0.0.2/8 dev lo
	configure "$dir"
	# Without this, Slurm's commands search the DNS for a controller.
	export SLURM_CONF=$dir/slurm.conf
	munged --foreground --force --key-file="$dir/munge.key" --socket="$dir/munge.socket" \
		--pid-file="$dir/munge.pid" --seed-file="$dir/munge.seed" >"$dir/munged.log" 2>&1 &
	await munge munge --no-input --socket="$dir/munge.socket"
	slurmctld -D >"$dir/slurmctld.log" 2>&1 &
	slurmd -D >"$dir/slurmd.log" 2>&1 &
	await Slurm node_is_idle
}

if [[ ${1:-} == --inside-namespaces ]]; then
	shift
	start_cluster "$WITH_SLURM_DIR"
	"$@"
	exit
fi

[[ $# -gt 0 ]] || fail "usage: $0 COMMAND [ARGUMENT]..."
[[ $EUID -eq 0 ]] || fail "Slurm's daemons need root"
install_missing
WITH_SLURM_DIR=$(mktemp -d)
export WITH_SLURM_DIR
trap 'rm -rf "$WITH_SLURM_DIR"' EXIT
unshare --net --pid --mount-proc --kill-child bash "$0" --inside-namespaces "$@"
