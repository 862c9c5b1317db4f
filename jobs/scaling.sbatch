#!/usr/bin/env bash
# An array with one timed run a task, each alone on its node:  jobs/submit study COST1 COST2 FOLDER
#SBATCH --job-name=pnise-scaling
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=32
#SBATCH --exclusive

while [[ ${1:-} == PNISE_*=* ]]; do export "$1"; shift; done
JOBS=${PNISE_JOBS:-$SLURM_SUBMIT_DIR/jobs}
source "$JOBS/common.sh"
start_job

read -r -a run < <(sed -n "${SLURM_ARRAY_TASK_ID}p" "$3/runs.txt")
# Never resumed, since that would spoil the time.
pnise_on_ranks --ntasks="${run[0]}" --ntasks-per-node="${run[0]}" -- "$1" "$2" "${run[@]:2}" \
    -o "$3/${run[1]}" --overwrite
