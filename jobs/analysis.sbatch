#!/usr/bin/env bash
# The tables and figures of a study's folder; jobs/submit queues it to follow the array.
#SBATCH --job-name=pnise-analysis
#SBATCH --ntasks=1

while [[ ${1:-} == PNISE_*=* ]]; do export "$1"; shift; done
JOBS=${PNISE_JOBS:-$SLURM_SUBMIT_DIR/jobs}
source "$JOBS/common.sh"
start_job
python -m pnise_mpi scaling "$1"/scaling/*.h5 --overwrite \
    -o "$1/scaling.md" -o "$1/scaling.csv" -o "$1/speedup.png" -o "$1/speedup.pdf" \
    --timeline "$1/timeline.png"
grep -q " cases/" "$1/runs.txt" || exit 0
python -m pnise_mpi scaling "$1"/cases/*.h5 --overwrite -o "$1/cases.md" -o "$1/cases.csv"
