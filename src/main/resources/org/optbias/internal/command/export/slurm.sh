#!/bin/sh
#SBATCH --job-name=optbias
#SBATCH --array=1-@TASKS@
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
# Submit with your cluster's own options, as in: sbatch --time=1:00:00 slurm.sh
# The jobs inherit your environment, so load GROMACS first. See run.sh for the variables.
# Task k does the runs k, k + TASKS and so on. For a smaller array, give its size twice:
#   TASKS=50 sbatch --array=1-50 slurm.sh
set -eu
# Slurm runs a copy of this file, so the ensemble is the folder that holds the same one.
for folder in "$(dirname -- "$0")" "${SLURM_SUBMIT_DIR:-.}" @FOLDER@; do
  if [ -f "$folder/run.sh" ] && cmp -s -- "$0" "$folder/slurm.sh"; then
    # Slurm ends a job with its script, so this one waits while mdrun writes its checkpoint.
    trap 'stopped=1' TERM
    stopped=''
    status=0
    for run in $(seq "$SLURM_ARRAY_TASK_ID" "${TASKS:-@TASKS@}" @TOTAL@); do
      JOBS=1 sh "$folder/run.sh" "$run" || status=1
      if [ -n "$stopped" ]; then exit 1; fi
    done
    exit "$status"
  fi
done
echo "error: the ensemble has moved; submit slurm.sh from its folder" >&2
exit 1
