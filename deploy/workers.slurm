#!/bin/sh
# Starts a worker on each node of a Slurm allocation, with a thread for each of its cores:
#
#     sbatch --nodes 8 --time 4:00:00 workers.slurm CONFIG [OPTION]...
#
# CONFIG has the worker's nats, url and token-file. It and `fatigued` must be on every node.
# The workers run until the time is up or scancel; their chunks then go to others.
#
#SBATCH --job-name=fatigued-workers
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --no-kill
#SBATCH --requeue
set -eu
if [ $# -eq 0 ] || [ ! -r "$1" ]; then
    echo "Usage: sbatch [--nodes N] workers.slurm CONFIG [OPTION]..., with a readable CONFIG" >&2
    exit 2
fi

# Unbound, a worker sees all of its node's cores. One that is lost or refused ends no other.
exec srun --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 fatigued worker --config "$@"
