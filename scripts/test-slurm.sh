#!/usr/bin/env bash
# A one-node Slurm on loopback, from Debian's packages, for the tests. Run it as root:
#   scripts/test-slurm.sh start && SLURM_CONF=/tmp/champsim-ts-slurm/slurm.conf npm test; scripts/test-slurm.sh stop
set -euo pipefail
home=/tmp/champsim-ts-slurm
export SLURM_CONF=$home/slurm.conf

stop() {
  for daemon in slurmd slurmctld munged; do
    pid=$(cat "$home/$daemon.pid" 2>/dev/null) || continue
    if [ "$(cat "/proc/$pid/comm" 2>/dev/null)" = $daemon ]; then kill -9 "$pid"; fi
  done
  rm -rf "$home"
}

start() {
  if ! dpkg -s slurmctld slurmd slurm-client munge >/dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurmctld slurmd slurm-client munge >/dev/null
  fi
  stop
  mkdir -m 755 "$home" "$home/state" "$home/spool"
  # The small array limit makes the tests split their sweeps.
  cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdLogFile=$home/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MaxArraySize=4
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
EOF
  (umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
  munged --force --socket="$home/munge.socket" --key-file="$home/munge.key" --pid-file="$home/munged.pid" \
    --log-file="$home/munged.log" --seed-file="$home/munged.seed"
  # The daemons listen on the address of the host's name, so they are given a name of their own.
  unshare --uts sh -c 'hostname localhost && slurmctld && slurmd' </dev/null >"$home/start.log" 2>&1
  for _ in $(seq 60); do
    if [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; then return; fi
    sleep 0.5
  done
  echo "Slurm did not start:" >&2
  tail "$home"/*.log >&2
  exit 1
}

case "${1:-}" in
  start | stop) "$1" ;;
  *) echo "Usage: $0 start|stop" >&2 && exit 2 ;;
esac
