# reroot run -- --profile slurm
# Simulations and their summaries become Slurm jobs. Downloads, tests on data and reports stay on
# the submitting machine. The working folder and the environment must be on a shared file system.
executor: slurm
jobs: 100
latency-wait: 60
# Add what your site needs:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
