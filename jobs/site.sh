# Everything that differs between clusters. Edit this file, or copy it and set PNISE_SITE.

ACCOUNT=            # Empty: your default.
PARTITION=          # Empty: the default.
CORES_PER_NODE=32
TIME_LIMIT=00:30:00
CHECK_SECONDS=60    # How long jobs/submit may read the inputs before it queues a job; 0: not at all.
SBATCH_EXTRA=()     # Such as (--qos=normal --mem=0 --constraint=zen3).

# Must fit the MPI library: pmi2 for MPICH (the mpich wheel too), pmix for Open MPI.
# `srun --mpi=list` shows what your SLURM has.
SRUN_MPI=pmi2
CPU_BIND=cores

# Runs at the start of each job; afterwards `python` must have pnise_mpi.
load_software() {
    # source /etc/profile  # If your site sets SBATCH_EXPORT=NONE and jobs cannot find `module`.
    # module load python openmpi
    source "$JOBS/../.venv/bin/activate"
    # Compiled kernels go beside the package, or to ~/.cache if that is read-only. Or choose:
    # export NUMBA_CACHE_DIR=$SCRATCH/numba-cache
}

# The study: strong scaling of the far pairs, and every pair at each radius on a few ranks.
STUDY_RANKS=(1 2 4 8 16 32)
STUDY_REPEATS=3
STUDY_METHODS=("--start simple --no-prune" "--start enhanced --no-prune" "--start auto")
STUDY_PAIRS=(
    "--source-cell 999,0 --target-cell 0,999"     # The paper's OD1
    "--source-cell 0,0 --target-cell 999,999"     # OD2
)
CASE_PAIRS=(
    "${STUDY_PAIRS[@]}"
    "--source-cell 699,300 --target-cell 300,699" # OD3
    "--source-cell 599,400 --target-cell 400,599" # OD4
)
CASE_RADII=(0 1 2)
CASE_RANKS=(1 4)

# The large pair: the sides of its maps, which have 10 and 100 million cells.
LARGE_SIDES=(3162 10000)
