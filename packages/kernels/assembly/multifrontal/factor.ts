import { openFront, pushContribution } from './assemble';
import { choleskyPanel, hasCandidates, luPanel } from './panel';
import { Job, Status } from './records';
import { storeFactors } from './store';
import { packRows, updateColumns } from './update';

/**
 * Carries each task's job on until it is finished, needs something, or has done `budget` multiply-adds.
 * It leaves updates of more than `shareAbove` multiply-adds to `updateFront`.
 */
// prettier-ignore
export function factorFronts(
  task: i32, _tasks: i32, jobs: usize, values: usize, symmetric: bool, entryBytes: i32, threshold: f64,
  budget: f64, shareAbove: f64,
): void {
  const job = load<Job>(jobs + 4 * task);
  while (job.status === Status.Ready && budget > 0) {
    if (job.next === job.end) job.status = Status.Finished;
    else if (job.stride === 0) openFront(job, values, symmetric, entryBytes);
    else if (hasCandidates(job)) budget -= eliminatePanel(job, symmetric, threshold, shareAbove);
    else closeFront(job, symmetric, entryBytes);
  }
}

/** The update that a job with the status NeedsUpdate waits for. */
export function updateFront(task: i32, tasks: i32, job: usize, symmetric: bool): void {
  updateColumns(task, tasks, changetype<Job>(job), symmetric);
}

function eliminatePanel(job: Job, symmetric: bool, threshold: f64, shareAbove: f64): f64 {
  if (symmetric) choleskyPanel(job);
  else luPanel(job, threshold);
  const width = job.front.eliminated - job.panelStart;
  if (job.status !== Status.Ready || width === 0) return 0;
  packRows(job);
  const rest = <f64>(job.front.size - job.front.eliminated);
  const work = rest * rest * width;
  if (work > shareAbove) job.status = Status.NeedsUpdate;
  else updateColumns(0, 1, job, symmetric);
  return work;
}

function closeFront(job: Job, symmetric: bool, entryBytes: i32): void {
  if (entryBytes === 4) storeFactors<f32>(job, symmetric);
  else storeFactors<f64>(job, symmetric);
  pushContribution(job, symmetric);
  job.stride = 0;
  job.next += 4;
}
