import type { JSX } from 'preact';
import { Icon } from '../icon.js';
import type { OpenCase } from '../state/open-case.js';

export function RunControls({ open }: { open: OpenCase }): JSX.Element {
  const { run } = open;
  const activity = run.activity.value;
  const over = activity === 'Finished' || activity === 'Failed';
  const moving = !over && !run.paused.value;
  return (
    <div class="run-controls" role="group" aria-label="The run">
      <button
        type="button"
        class="primary"
        onClick={() => (over ? open.restart() : run.control(moving ? 'pause' : 'resume'))}
      >
        <Icon name={moving ? 'pause' : 'run'} />
        {moving ? 'Pause' : 'Run'}
      </button>
      <button type="button" title="Take one step" disabled={over} onClick={() => run.control('step')}>
        <Icon name="step" />
        Step
      </button>
      <button
        type="button"
        title="Start again from the initial state"
        disabled={!open.reading.value.checked}
        onClick={() => open.restart()}
      >
        <Icon name="restart" />
        Restart
      </button>
      <span class="activity" role="status" data-activity={activity}>
        {activity}
      </span>
    </div>
  );
}
