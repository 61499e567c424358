#!/usr/bin/env bash
# Start a one-node Slurm on loopback, run the quick replication through it and locally, and compare.
# The run includes the studies of examples/simulations. Arguments, such as --only hansen, go to it.
# For a scratch Debian machine, as root, after `make test` and
#   apt-get install slurmctld slurmd slurm-client munge iproute2
set -euo pipefail
# Namespaces of its own leave Slurm only loopback to listen on, and the machine's config alone.
if [ "${1:-}" != inside ]; then
  exec unshare --net --uts --mount bash "$0" inside "$@"
fi
shift
ip link set lo up
ip address add 127.0.0.2/8 dev lo  # without a second address, the resolver offers Slurm no IPv4
hostname localhost

checkout=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
chmod 755 "$scratch"
export PATH="$checkout/.venv/bin:$PATH" REROOT_OFFLINE=1
stop() {
  kill $(cat "$scratch"/*.pid) 2>/dev/null || true
  sleep 2
  rm -rf "$scratch"
}
trap stop EXIT

mount --bind "$scratch" /etc/slurm
cat >"$scratch/slurm.conf" <<CONF
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
JobCompType=jobcomp/filetxt
JobCompLoc=$scratch/jobs.txt
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=4000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF
mkdir "$scratch/state" "$scratch/spool"
mungekey --create --keyfile "$scratch/munge.key"
munged --force --key-file "$scratch/munge.key" --socket "$scratch/munge.socket" \
  --pid-file "$scratch/munged.pid" --log-file "$scratch/munged.log" --seed-file "$scratch/munged.seed"
slurmctld
slurmd
for _ in $(seq 30); do sinfo -h -o %T 2>/dev/null | grep -qx idle && break || sleep 1; done
sinfo

for folder in cluster local; do
  mkdir -p "$scratch/$folder/config"
  cp -r "$checkout/examples/simulations/config/studies" "$scratch/$folder/config"
  cp "$checkout/examples/simulations/tests.py" "$scratch/$folder"
done
# This Slurm has no accounting database, so jobs are followed with squeue.
reroot run --quick "$@" --dir "$scratch/cluster" -- --profile slurm \
  --slurm-status-command squeue --slurm-no-account --slurm-init-seconds-before-status-checks 5
reroot run --quick "$@" --dir "$scratch/local"

completed=$(grep -c JobState=COMPLETED "$scratch/jobs.txt")
for name in scorecard.csv claims.csv tables; do
  diff -r "$scratch/cluster/reports/$name" "$scratch/local/reports/$name"
done
echo "Slurm completed $completed jobs. Scorecard, claims and LaTeX tables equal the local run's."
