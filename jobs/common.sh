# Sourced by jobs/submit and by each job, with JOBS set to this folder.
set -euo pipefail
source "${PNISE_SITE:-$JOBS/site.sh}"

start_job() {
    set +u  # Module systems and activate scripts read unset variables.
    load_software
    set -u
}

# pnise_on_ranks [SRUN_OPTION...] -- SOLVE_ARGUMENT...
pnise_on_ranks() {
    local options=()
    while [ "$1" != -- ]; do options+=("$1"); shift; done
    shift
    # Without --kill-on-bad-exit, a dead rank would hold the job until its time limit.
    # Without --export, SBATCH_EXPORT=NONE would keep what load_software did from the ranks.
    srun --mpi="$SRUN_MPI" --cpu-bind="$CPU_BIND" --kill-on-bad-exit=1 --export=ALL \
        ${options[@]+"${options[@]}"} python -m pnise_mpi solve "$@"
}

# Prints a line for each timed run of a study: its ranks, its file, and its options.
list_study_runs() {
    local ranks pair method repeat radius
    for pair in "${!STUDY_PAIRS[@]}"; do for method in "${!STUDY_METHODS[@]}"; do
        for ranks in "${STUDY_RANKS[@]}"; do for repeat in $(seq "$STUDY_REPEATS"); do
            echo "$ranks scaling/pair$pair-method$method-p$ranks-$repeat.h5" \
                "${STUDY_PAIRS[pair]} ${STUDY_METHODS[method]}"
        done; done
    done; done
    for pair in "${!CASE_PAIRS[@]}"; do for radius in "${CASE_RADII[@]}"; do
        for ranks in "${CASE_RANKS[@]}"; do
            echo "$ranks cases/pair$pair-r$radius-p$ranks.h5" \
                "${CASE_PAIRS[pair]} -r $radius --start simple --no-prune"
        done
    done; done
}

# list_large_runs SIDE: the same, from corner to corner of a square map.
list_large_runs() {
    local ranks repeat last=$(($1 - 1))
    for ranks in "${STUDY_RANKS[@]}"; do for repeat in $(seq "$STUDY_REPEATS"); do
        echo "$ranks scaling/p$ranks-$repeat.h5 --source-cell $last,0 --target-cell 0,$last"
    done; done
}

# Solves on all the job's ranks. After a stop for the time limit, the job queues itself again.
solve_and_requeue() {
    local code=0 before after
    before=$(python -m pnise_mpi.cli.job_checks stop "$@")
    pnise_on_ranks -- "$@" --resume || code=$?
    [ "$code" != 0 ] || return 0
    # A stop in the middle of a long solve ends in MPI_Abort, whose exit code srun may drop. So the
    # file decides, unless this attempt never saved it.
    after=$(python -m pnise_mpi.cli.job_checks stop "$@")
    if [ "$after" != "$before" ]; then
        case "${after#* }" in
            SIG* | "time limit") code=3 ;;
            *) return "$code" ;;  # Another attempt would meet the same fault, or lack of memory.
        esac
    fi
    # SLURM would requeue even a job that has just been cancelled, so ask first.
    if [ "$code" = 3 ] && [ "${SLURM_RESTART_COUNT:-0}" -lt "${MOST_REQUEUES:-20}" ] &&
        [ "$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%T)" = RUNNING ]; then
        scontrol requeue "$SLURM_JOB_ID" || true
    fi
    return "$code"
}
