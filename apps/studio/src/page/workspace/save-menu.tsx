import { formatNumber } from '@oseen/view/internal';
import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ResultKind } from '../../messages.js';
import { Icon } from '../icon.js';
import { raise } from '../state/alert.js';
import { download, zipOf } from '../state/saving.js';
import type { ViewProps } from './picture-view.js';

const ENDINGS: Record<ResultKind, string> = {
  series: 'series.csv',
  fields: 'fields.vtu',
  wall: 'wall.vtp',
  report: 'report.html',
};

export function SaveMenu({ open, view }: ViewProps): JSX.Element {
  const { name, title, run } = open;
  const menu = useRef<HTMLDivElement>(null);
  useEffect(() => void (run.onResult = (kind, content) => download(`${name}-${ENDINGS[kind]}`, content)), []);
  const hasStep = useComputed(() => Boolean(run.progress.value)).value;
  const hasWall = useComputed(() => Boolean(run.progress.value?.hasWall)).value;
  const savePicture = async (): Promise<void> => {
    const time = run.progress.value?.time;
    const picture = await view.current?.snapshot(time && `t = ${formatNumber(time.value)} ${time.unit ?? ''}`);
    if (picture) download(`${name}.png`, picture);
  };
  const items: [label: string, format: string, enabled: boolean, save: () => unknown][] = [
    ['Case', 'YAML', true, () => download(`${name}.yaml`, open.text.value)],
    ['Case with its files', 'ZIP', open.files.value.size > 0, () => download(`${name}.zip`, zipOf(open))],
    ['Series', 'CSV', hasStep, () => run.askFor('series', title)],
    ['Fields', 'VTU', hasStep, () => run.askFor('fields', title)],
    ['Wall shear', 'VTP', hasWall, () => run.askFor('wall', title)],
    ['Report', 'HTML', hasStep, () => run.askFor('report', title)],
    ['Picture', 'PNG', Boolean(run.shape.value), savePicture],
  ];
  const choose = (save: () => unknown): void => {
    menu.current?.hidePopover();
    Promise.resolve().then(save).catch(raise);
  };
  return (
    <>
      <button type="button" popovertarget="save-menu">
        <Icon name="save" />
        Save
      </button>
      <div ref={menu} id="save-menu" class="menu" popover="auto">
        {items.map(([label, format, enabled, save]) => (
          <button key={label} type="button" disabled={!enabled} onClick={() => choose(save)}>
            {label} <span class="note">{format}</span>
          </button>
        ))}
      </div>
    </>
  );
}
