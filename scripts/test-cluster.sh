#!/bin/sh
# A Slurm with three nodes on this machine's loopback, for test/slurm. It needs Debian's slurm-wlm and
# munge, and uses nothing of a Slurm or munge that the system runs.
#
#   scripts/test-cluster.sh start DIRECTORY    then: export SLURM_CONF=DIRECTORY/slurm.conf
#   scripts/test-cluster.sh stop DIRECTORY
#   scripts/test-cluster.sh probe              fails with the reason if none can start here
set -eu
PATH="$PATH:/usr/sbin"

fail() {
  echo "test-cluster: $*" >&2
  exit 1
}

# The daemons listen where the host's name resolves to. With namespaces each node gets an address
# as its name, so that it is another host to isacheck too.
choose_addresses() {
  if unshare --uts true 2>/dev/null; then
    has_namespaces=true controller=127.0.0.1 first=127.0.0.2 second=127.0.0.3
    return
  fi
  own=$(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }')
  case "$own" in 127.*) ;; *) fail "the host's name is not on loopback, and unshare --uts fails" ;; esac
  has_namespaces=false controller=$own first=$own second=$own
}

on_host() {
  if $has_namespaces; then
    unshare --uts sh -c 'hostname "$0" && exec "$@"' "$@"
  else
    shift
    "$@"
  fi
}

free_ports() {
  node --input-type=module -e '
    import { once } from "node:events";
    import { createServer } from "node:net";
    const servers = process.argv.slice(1).map(host => createServer().listen(0, host));
    await Promise.all(servers.map(server => once(server, "listening")));
    console.log(servers.map(server => server.address().port).join(" "));
    for (const server of servers) server.close();' "$@"
}

write_configuration() {
  cat >"$SLURM_CONF" <<END
ClusterName=isacheck-test
SlurmctldHost=localhost($controller)
SlurmctldPort=$1
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
# A requeued job waits for its credential to expire.
AuthInfo=socket=$home/munge.socket,cred_expire=10
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool-%n
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd-%n.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd-%n.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
ReturnToService=2
NodeName=one NodeHostname=one NodeAddr=$first Port=$2 CPUs=2 RealMemory=6000
NodeName=two NodeHostname=two NodeAddr=$second Port=$3 CPUs=2 RealMemory=6000
PartitionName=test Nodes=one,two Default=YES State=UP
# This node keeps a part of itself back, and its partitions have limits.
NodeName=spare NodeHostname=spare NodeAddr=$second Port=$4 Sockets=1 CoresPerSocket=4 ThreadsPerCore=1 CoreSpecCount=1 RealMemory=9000 MemSpecLimit=1000
PartitionName=reserved Nodes=spare
PartitionName=capped Nodes=spare MaxMemPerNode=3000 MaxCPUsPerNode=2
PartitionName=shares Nodes=spare MaxMemPerCPU=2000
EnforcePartLimits=ALL
END
}

# Gives a condition a minute.
await() {
  tries=0
  until "$@"; do
    tries=$((tries + 1))
    [ $tries -lt 300 ] || return 1
    sleep 0.2
  done
}

are_nodes_idle() { [ "$(sinfo --noheader --format='%t %D' 2>/dev/null)" = 'idle 3' ]; }
is_queue_empty() { [ -z "$(squeue --noheader 2>/dev/null)" ]; }
# A process that has the number of a dead daemon does not name the directory.
is_gone() { ! grep -qsF -- "$home/" "/proc/$1/cmdline"; }

probe() {
  for program in mungekey munged slurmctld slurmd sbatch; do
    command -v $program >/dev/null || fail "$program is not installed"
  done
  choose_addresses
}

start() {
  probe
  mkdir -p "$home"
  [ -z "$(ls -A "$home")" ] || fail "$home is not empty"
  # munged wants its socket within everybody's reach, and its key within nobody's.
  chmod 711 "$home"
  mkdir -m 700 "$home/munge" "$home/state"
  write_configuration $(free_ports $controller $first $second $second)
  trap stop EXIT
  mungekey --create --keyfile "$home/munge/key"
  munged --socket "$home/munge.socket" --key-file "$home/munge/key" --origin 127.0.0.1 \
    --pid-file "$home/munged.pid" --log-file "$home/munge/log" --seed-file "$home/munge/seed"
  on_host $controller slurmctld -f "$SLURM_CONF"
  on_host $first slurmd -f "$SLURM_CONF" -N one
  on_host $second slurmd -f "$SLURM_CONF" -N two
  on_host $second slurmd -f "$SLURM_CONF" -N spare
  await are_nodes_idle || fail "the nodes did not come up: see the logs in $home"
  trap - EXIT
}

stop() {
  grep -qsx 'ClusterName=isacheck-test' "$SLURM_CONF" || fail "there is no test cluster in $home"
  if [ -s "$home/slurmctld.pid" ] && ! is_gone "$(cat "$home/slurmctld.pid")"; then
    scancel --quiet --me || true
    await is_queue_empty || true
  fi
  for daemon in slurmd-one slurmd-two slurmd-spare slurmctld munged; do
    pid=$(cat "$home/$daemon.pid" 2>/dev/null) || continue
    is_gone "$pid" || kill "$pid"
    await is_gone "$pid" || kill -s KILL "$pid"
  done
}

case "$# ${1-}" in
  '1 probe') probe ;;
  '2 start' | '2 stop')
    home=$(realpath -m -- "$2")
    case "$home" in *[!A-Za-z0-9/._-]*) fail "slurm.conf cannot name $home" ;; esac
    export SLURM_CONF="$home/slurm.conf"
    "$1"
    ;;
  *) fail "usage: $0 probe | start DIRECTORY | stop DIRECTORY" ;;
esac
