import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Cut, ViewChoice } from '../../messages.js';
import { labelOf } from '../form/key-schema.js';
import type { ViewProps } from './picture-view.js';

const FIELD_LABELS: Readonly<Record<string, string>> = {
  velocity: 'Speed',
  indicator: 'Error indicator',
  WSS: 'Wall shear',
  TAWSS: 'Mean wall shear',
  OSI: 'Oscillatory shear',
};

function CutControls({ open, view, disabled }: ViewProps & { disabled: boolean }): JSX.Element {
  const { cut } = open.view.value;
  const set = (next?: Cut): void => open.look({ cut: next });
  // The side that faces the viewer is taken away, so that the cut is in sight.
  const across = (axis: number): Cut => ({ axis, share: 0.5, side: (view.current?.facing()[axis] ?? 1) < 0 ? -1 : 1 });
  return (
    <>
      <label>
        Cut
        <select
          disabled={disabled}
          value={cut ? String(cut.axis) : ''}
          onChange={({ currentTarget: { value } }) => set(value ? across(Number(value)) : undefined)}
        >
          <option value="">None</option>
          {['x', 'y', 'z'].map((name, axis) => (
            <option key={name} value={axis}>
              Across {name}
            </option>
          ))}
        </select>
      </label>
      {cut && !disabled && (
        <>
          <input
            type="range"
            aria-label="Place of the cut"
            min={0.02}
            max={0.98}
            step={0.02}
            value={cut.share}
            onInput={({ currentTarget }) => set({ ...cut, share: currentTarget.valueAsNumber })}
          />
          <button type="button" title="Take away the other side" onClick={() => set({ ...cut, side: -cut.side })}>
            Flip
          </button>
        </>
      )}
    </>
  );
}

export function ViewControls({ open, view }: ViewProps): JSX.Element {
  const { run, showMesh } = open;
  // As text, these change with the case and not with each frame.
  const names = useComputed(() => run.picture.value?.fieldNames.join() ?? '')
    .value.split(',')
    .filter(Boolean);
  const shown = useComputed(() => run.picture.value?.fieldName).value;
  const solid = useComputed(() => run.shape.value?.surface.dimension === 3).value;
  const isWhole = useComputed(() => Boolean(run.picture.value?.lines) || !run.shape.value?.owners).value;
  const { field, flow } = open.view.value;
  const traced = solid && flow === 'streamlines';
  return (
    <div class="view-controls" role="group" aria-label="What is drawn">
      <label>
        Colour
        <select
          disabled={traced || !shown}
          value={traced ? 'velocity' : field && names.includes(field) ? field : shown}
          onChange={({ currentTarget }) => open.look({ field: currentTarget.value })}
        >
          {names.map((name) => (
            <option key={name} value={name}>
              {FIELD_LABELS[name] ?? labelOf(name)}
            </option>
          ))}
        </select>
      </label>
      <label>
        Flow
        <select
          value={solid && !traced ? 'none' : flow}
          onChange={({ currentTarget }) => open.look({ flow: currentTarget.value as ViewChoice['flow'] })}
        >
          <option value="none">None</option>
          {!solid && <option value="streaks">Streaks</option>}
          <option value="streamlines">Streamlines</option>
        </select>
      </label>
      {solid && <CutControls open={open} view={view} disabled={isWhole} />}
      <label class="check">
        <input
          type="checkbox"
          checked={showMesh.value}
          onChange={({ currentTarget }) => (showMesh.value = currentTarget.checked)}
        />
        Mesh
      </label>
    </div>
  );
}
