#!/usr/bin/env bash
# Makes the maps of the large pair:  jobs/submit large [COST1 COST2] FOLDER
#SBATCH --job-name=pnise-mirror
#SBATCH --nodes=1
#SBATCH --exclusive

while [[ ${1:-} == PNISE_*=* ]]; do export "$1"; shift; done
JOBS=${PNISE_JOBS:-$SLURM_SUBMIT_DIR/jobs}
source "$JOBS/common.sh"
start_job
python "$JOBS/../scripts/mirror_maps.py" "$@"
