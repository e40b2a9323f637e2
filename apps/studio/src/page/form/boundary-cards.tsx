import type { JsonSchema } from '@oseen/dataflow';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { boundaryEntries, type BoundaryEntry } from '../state/boundary-keys.js';
import type { Edit } from '../state/case-text.js';
import type { OpenCase } from '../state/open-case.js';
import { KeyRows, RemoveButton } from './key-rows.js';
import { isKeys, sectionOf } from './key-schema.js';
import { isAt, ProblemList } from './problem-list.js';
import { ValueRow } from './value-row.js';

interface Props {
  readonly open: OpenCase;
  /** Of one condition. */
  readonly schema: JsonSchema;
}

function BoundaryCard({
  open,
  schema,
  entry: { key, condition, names },
}: Props & { entry: BoundaryEntry }): JSX.Element {
  const card = useRef<HTMLDivElement>(null);
  const selected = names.includes(open.selected.value ?? '');
  // A click in the picture leads here.
  useEffect(() => {
    if (!selected || card.current?.contains(document.activeElement)) return;
    card.current?.closest('details')?.setAttribute('open', '');
    card.current?.scrollIntoView({ block: 'nearest' });
    card.current?.querySelector('select')?.focus({ preventScroll: true });
  }, [selected]);
  const path = ['boundaries', key];
  const checked = open.reading.value.checked?.boundaries;
  const props = { open, path, label: key, schema, value: condition, fallback: checked?.[key] };
  const section = sectionOf(schema, condition);
  const separate = (): void => open.edit([path, null], ...names.map((name): Edit => [['boundaries', name], condition]));
  return (
    <div
      ref={card}
      class={selected ? 'boundary selected' : 'boundary'}
      role="group"
      aria-label={`Boundary ${key}`}
      onFocusIn={() => !selected && (open.selected.value = names[0])}
    >
      <header>
        <h3>{key}</h3>
        {names.length > 1 && isKeys(condition) && (
          <button
            type="button"
            class="link"
            title={`Give each its own condition: ${names.join(', ')}`}
            onClick={separate}
          >
            Separate these {names.length}
          </button>
        )}
        {names.length === 0 && open.run.shape.value && (
          <RemoveButton label={key} onClick={() => open.edit([path, null])} />
        )}
      </header>
      {section ? <KeyRows {...props} section={section} /> : <ValueRow {...props} label="Condition" />}
    </div>
  );
}

export function BoundaryCards({ open, schema }: Props): JSX.Element {
  return (
    <>
      <ProblemList problems={open.problems.value.filter((problem) => isAt(['boundaries'], problem))} />
      {boundaryEntries(open).map((entry) => (
        <BoundaryCard key={entry.key} open={open} schema={schema} entry={entry} />
      ))}
    </>
  );
}
