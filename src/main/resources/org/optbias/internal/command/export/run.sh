#!/bin/sh
# Does the runs of this ensemble, or only those with the given numbers: ./run.sh 3 4
# A ladder's runs are numbered through all its rungs. A finished run is skipped, and an
# interrupted one goes on from its checkpoint.
#   JOBS            runs at a time (default: 1)
#   GMX             the GROMACS command (default: gmx)
#   GROMPP_OPTIONS  more options for grompp
#   MDRUN_OPTIONS   more options for mdrun, such as '-ntomp 4' or '-maxh 24'
# shellcheck disable=SC2086 # The options are meant to be split into words.
set -eu
ensembles='@ENSEMBLES@'
runs=@RUNS@
total=@TOTAL@
most_threads=@THREADS@

CDPATH='' cd -- "$(dirname -- "$0")"
gmx=${GMX:-gmx}
case $gmx in
  /*) ;;
  */*) gmx=$OLDPWD/$gmx ;;
esac
export GMX="$gmx" GMX_MAXBACKUP=-1
if [ $# -ne 1 ]; then
  if [ $# -eq 0 ]; then seq "$total"; else printf '%s\n' "$@"; fi |
    xargs -n 1 -P "${JOBS:-1}" sh ./run.sh
  exit
fi

number=${1#"${1%%[!0]*}"}
case $number in '' | *[!0-9]* | ??????????*) number=0 ;; esac
if [ "$number" -lt 1 ] || [ "$number" -gt "$total" ]; then
  echo "error: there is no run $1; give numbers from 1 to $total" >&2
  exit 2
fi
set -- $ensembles
shift $(((number - 1) / runs))
name=$(printf 'run-%0@DIGITS@d' $(((number - 1) % runs + 1)))
run=${1#./}$name
cd "$run"
if [ -e finished ]; then exit 0; fi
log=$PWD/output.log

# Two jobs must not do one run. Where there are no locks, the run goes ahead.
exec 9>>"$log"
locked=0
flock -w 60 -E 75 9 2>/dev/null || locked=$?
if [ "$locked" -eq 75 ]; then echo "$run is being done by another job"; fi
if [ "$locked" -eq 75 ] || [ -e finished ]; then exit 0; fi

job=''
trap '[ $? -eq 0 ] || { echo "$run failed; the end of $run/output.log:"; tail -n 20 "$log"; } >&2' EXIT
trap 'trap - EXIT; kill $job 2>/dev/null || true; wait; echo "$run was interrupted" >&2; exit 1' HUP INT TERM

# One rank, since the PLUMED interface that is built into GROMACS takes no more of thread-MPI.
options=${MDRUN_OPTIONS:-}
case " $options " in
  *' -ntmpi '*) ;;
  *) if "$gmx" --version 2>&1 | grep -q thread_mpi; then options="-ntmpi 1 $options"; fi ;;
esac
case " $options " in
  *' -nt '* | *' -ntomp '*) ;;
  *)
    cores=${SLURM_CPUS_PER_TASK:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}
    threads=$((cores / (${JOBS:-1} > 0 ? ${JOBS:-1} : cores)))
    threads=$((threads < 1 ? 1 : threads > most_threads ? most_threads : threads))
    export OMP_NUM_THREADS="${OMP_NUM_THREADS:-$threads}"
    options="$options -ntomp $OMP_NUM_THREADS"
    ;;
esac

# Runs the current folder's dynamics to the target or to the last step, where mdrun writes
# confout.gro. The arguments are grompp's options.
dynamics() {
  if [ -s .arrived ] || [ -e confout.gro ]; then return; fi
  rm -f .arrived PLUMED.OUT
  if [ -e state.cpt ]; then
    resume='-cpi state.cpt'
  else
    resume=''
    rm -f COLVAR .energy
    "$gmx" grompp -f md.mdp "$@" ${GROMPP_OPTIONS:-} >>"$log" 2>&1
  fi
  "$gmx" mdrun @MDRUN@ $resume $options >>"$log" 2>&1 &
  job=$!
  # That interface also ignores COMMITTOR, so a watcher stops mdrun. Its exit status is then 1.
  while kill -0 "$job"; do
    if [ -s .arrived ]; then kill "$job"; break; fi
    sleep 0.2 || sleep 1
  done >/dev/null 2>&1 9>&- &
  wait "$job" || [ -s .arrived ]
  job=''
  if [ ! -s .arrived ] && [ ! -e confout.gro ]; then
    echo "$run is not finished; start it again to go on"
    exit 0
  fi
}

start=../equilibration/$name
cd "$start"
dynamics @EQUILIBRATION@
if [ -e .energy ] && ! awk '!/^#/ && $2 + 0 != 0 { seen = 1 } END { exit !seen }' .energy; then
  echo "error: this GROMACS passes no ENERGY to PLUMED; use 2024 or earlier, with PLUMED's patch" >>"$log"
  rm confout.gro state.cpt
  exit 1
fi
cd "../../$name"
dynamics -c "$start/confout.gro" -t "$start/state.cpt" @PRODUCTION@

@COLVAR@
touch finished
echo "$run finished"
