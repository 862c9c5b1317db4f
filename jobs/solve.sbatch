#!/usr/bin/env bash
# One solve on one whole node:  jobs/submit solve ARGUMENTS... -o RUN.h5
#SBATCH --job-name=pnise
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=32
#SBATCH --exclusive
#SBATCH --signal=USR1@60
#SBATCH --requeue
#SBATCH --open-mode=append

# SLURM runs a copy of this file, so it cannot find its neighbours by its own path.
while [[ ${1:-} == PNISE_*=* ]]; do export "$1"; shift; done
JOBS=${PNISE_JOBS:-$SLURM_SUBMIT_DIR/jobs}
source "$JOBS/common.sh"
start_job
solve_and_requeue "$@"
