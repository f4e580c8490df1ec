#!/usr/bin/env bash
# Scans an archive as a Slurm job array, one database for each shard, and then merges them.
#
#   sunhit-slurm.sh ARCHIVE OUT_DIR SHARDS [SCAN OPTION...]
#
# ARCHIVE is a folder or an s3:// prefix; the jobs get this shell's AWS_ variables.
# The result is OUT_DIR/hits.db; the logs lie beside it. If shards fail or run out of time, run the same
# command again: each goes on where it stopped. It prints the ids of the array and of the merge.
#
#   SUNHIT       the command (default: sunhit on the PATH)
#   SHARD_LIST   submit only these shards, as in 3,7
#   SHARD_CPUS   cores for each shard (default: 1)
#   SBATCH_*     Slurm's own, such as SBATCH_PARTITION and SBATCH_TIMELIMIT
set -euo pipefail

# Slurm runs a copy of this very file for each job.
case "${1-}" in
  --scan-shard)
    archive=$2 out=$3 shards=$4
    shift 4
    # Status 1, for unreadable files, marks the job as failed; its log names them.
    exec "$SUNHIT" scan "$archive" --shard "$SLURM_ARRAY_TASK_ID/$shards" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
      --db "$out/shard-$SLURM_ARRAY_TASK_ID-of-$shards.db" "$@"
    ;;
  --merge-shards)
    exec "$SUNHIT" merge "$2"/shard-*-of-"$3".db --db "$2/hits.db"
    ;;
esac

if [[ $# -lt 3 || ! $3 =~ ^[1-9][0-9]*$ ]]; then
  sed -n '2,13s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
archive=$1 shards=$3
[[ ${archive,,} =~ ^(s3|https?):// ]] || archive=$(realpath -es -- "$archive")
mkdir -p -- "$2"
out=$(realpath -s -- "$2")
shift 3
SUNHIT=$(command -v "${SUNHIT:-sunhit}") || { echo "Put sunhit on the PATH, or its path in SUNHIT." >&2; exit 2; }
export SUNHIT

logs=${out//%/%%}
array=$(sbatch --parsable --export=ALL --job-name=sunhit-scan --array="${SHARD_LIST:-1-$shards}" \
  --cpus-per-task="${SHARD_CPUS:-1}" --output="$logs/shard-%a.log" "$0" --scan-shard "$archive" "$out" "$shards" "$@")
# After any end, not only success: the merge then says which shards are missing or unfinished.
merge=$(sbatch --parsable --export=ALL --job-name=sunhit-merge --dependency="afterany:${array%%;*}" \
  --output="$logs/merge.log" "$0" --merge-shards "$out" "$shards")
echo "${array%%;*} ${merge%%;*}"
