import { periodStage } from '../../blood/signals.js';
import { CaseError } from '../../case/case-error.js';
import { problemsOfTime, type Time } from '../../case/schema/time.js';
import { stage } from '../../graph/stage.js';

/** The case's `time`. Where it counts cycles without a period, that of the waveform files is filled in. */
export const scheduleStage = stage<Time>('schedule', ({ read, use }) => {
  const time = read(({ time }) => time) as Time;
  if (time.period || !time.cycles) return time;
  const schedule = { ...time, period: use(periodStage) };
  if (!schedule.period)
    throw CaseError.at(['time', 'cycles'], 'Cycles need a "period", or a waveform file that has one.');
  const problems = [...problemsOfTime(schedule)].map((message) => ({ path: ['time', 'step'], message }));
  if (problems.length > 0) throw new CaseError(problems);
  return schedule;
});
