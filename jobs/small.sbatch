#!/usr/bin/env bash
# One solve on a few cores of a shared node:  jobs/submit solve --ranks N ARGUMENTS... -o RUN.h5
#SBATCH --job-name=pnise
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=4
#SBATCH --signal=USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append

while [[ ${1:-} == PNISE_*=* ]]; do export "$1"; shift; done
JOBS=${PNISE_JOBS:-$SLURM_SUBMIT_DIR/jobs}
source "$JOBS/common.sh"
start_job
solve_and_requeue "$@"
