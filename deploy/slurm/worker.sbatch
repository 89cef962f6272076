#!/bin/bash
# One worker for each job, or for each task of an array:
#
#   sbatch --array=1-20 --cpus-per-task=8 --time=12:00:00 deploy/slurm/worker.sbatch ~/pellsweep.join
#
# Set PELLSWEEP to the binary's path if it is not on the PATH. Further arguments go to the worker.
#
#SBATCH --job-name=pellsweep
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem=512M
#SBATCH --time=04:00:00
#SBATCH --requeue
# On SIGTERM a worker hands its lease back. Slurm sends this one 60 to 120 s before the time limit.
#SBATCH --signal=B:TERM@60
set -euo pipefail

join_file=${1:?give the file that holds the join string}
shift

# With exec, the worker is the process that Slurm signals.
exec "${PELLSWEEP:-pellsweep}" worker --join-file "$join_file" --exit-when-idle \
    --threads "$SLURM_CPUS_PER_TASK" --name "$SLURMD_NODENAME-job-$SLURM_JOB_ID" "$@"
