/** What mpirun or srun says of this process, before MPI has started. */
export interface Launch {
  readonly rank: number;
  readonly size: number;
}

/** The place that a launcher of Open MPI or MPICH, or Slurm, has given this process: 0 of 1 if there is none. */
export function launchedAs(): Launch {
  const { env } = process;
  return {
    rank: Number(env.OMPI_COMM_WORLD_RANK ?? env.PMI_RANK ?? env.SLURM_PROCID ?? 0),
    size: Number(env.OMPI_COMM_WORLD_SIZE ?? env.PMI_SIZE ?? env.SLURM_STEP_NUM_TASKS ?? 1),
  };
}
