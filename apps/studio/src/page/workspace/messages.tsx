import { formatNumber } from '@oseen/view/internal';
import type { JSX } from 'preact';
import type { LiveRun } from '../state/live-run.js';
import type { OpenCase } from '../state/open-case.js';

/** Problems that belong to no key, and a word on those that do, which may be out of sight. */
export function Trouble({ open }: { open: OpenCase }): JSX.Element | null {
  const problems = open.problems.value;
  if (problems.length === 0) return null;
  const keys = [...new Set(problems.map(({ path }) => path.join('.')))].filter(Boolean);
  const goesOn = ['Running', 'Paused', 'Finished'].includes(open.run.activity.value);
  return (
    <div class="trouble" role="alert">
      {problems.map(({ path, message }) => path.length === 0 && <p>{message}</p>)}
      {keys.length > 0 && <p>The case has a problem at {keys.join(', ')}.</p>}
      {goesOn && <p>The picture is that of the last valid case.</p>}
    </div>
  );
}

const counted = (count: number, noun: string): string => `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;

export function Messages({ run }: { run: LiveRun }): JSX.Element | null {
  const size = run.size.value;
  if (!size) return null;
  return (
    <section class="card messages">
      <h2>Messages</h2>
      <ul>
        <li>
          {counted(size.cells, 'cell')} and {counted(size.unknowns, 'unknown')}, on {counted(size.threads, 'thread')}.
          {!crossOriginIsolated && ' This site does not send the headers that more threads need; "oseen studio" does.'}
        </li>
        {run.notices.value.map(({ level, message }) => (
          <li class={level}>{level === 'warning' ? `Warning: ${message}` : message}</li>
        ))}
      </ul>
    </section>
  );
}
