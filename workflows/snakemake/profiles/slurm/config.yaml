# Needs snakemake-executor-plugin-slurm. The rules declare their own threads and memory.
executor: slurm
jobs: 100
retries: 2 # each retry doubles the memory
latency-wait: 60
default-resources:
  runtime: 240 # minutes
  # slurm_partition: short
  # slurm_account: mylab
