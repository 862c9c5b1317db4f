#!/usr/bin/env bash
# One solve on several nodes, best for --pairs:  jobs/submit multinode NODES ARGUMENTS... -o RUN.h5
#SBATCH --job-name=pnise-nodes
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --exclusive
#SBATCH --signal=USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

while [[ ${1:-} == PNISE_*=* ]]; do export "$1"; shift; done
JOBS=${PNISE_JOBS:-$SLURM_SUBMIT_DIR/jobs}
source "$JOBS/common.sh"
start_job
solve_and_requeue "$@"
