import type { JsonSchema, KeyPath } from '@oseen/dataflow';
import { readValue } from '@oseen/dataflow/internal';
import type { JSX } from 'preact';
import { useId, useRef, useState } from 'preact/hooks';
import { stringify } from 'yaml';
import type { OpenCase } from '../state/open-case.js';
import { choicesOf, hintOf, longFormOf, takesFractions } from './key-schema.js';
import { isUnder, ProblemList } from './problem-list.js';

export interface KeyProps {
  readonly open: OpenCase;
  readonly path: KeyPath;
  readonly label: string;
  readonly schema: JsonSchema;
  /** As the case has it. */
  readonly value: unknown;
  /** What is used without it. */
  readonly fallback?: unknown;
}

const textOf = (value: unknown): string =>
  typeof value === 'object' && value
    ? stringify(value, { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 }).trim()
    : String(value ?? '');

function valueOf(text: string): unknown {
  try {
    return readValue('', text);
  } catch {
    // The check of the case then says what this key takes.
    return text;
  }
}

/** A number, and perhaps a unit. */
const QUANTITY = /^(-?[\d.]+(?:e[-+]?\d+)?)( +[A-Za-zµμ][^+*]*)?$/i;

/** Dragging through these would make mesh after mesh, or show nothing in the flow. */
const isTypedOnly = ([section, key]: KeyPath): boolean =>
  ['mesh', 'solver', 'output', 'initial'].includes(String(section)) || (section === 'time' && key !== 'step');

/** Scales a number by up to ten either way. A value that is typed beyond that becomes the new middle. */
function Slider({
  label,
  text,
  onChange,
}: {
  label: string;
  text: string;
  onChange: (value: unknown) => void;
}): JSX.Element | null {
  const [, digits, unit] = QUANTITY.exec(text) ?? [];
  const number = Number(digits);
  const middle = useRef(number);
  if (!number) return null;
  if (!(Math.abs(Math.log10(number / middle.current)) <= 1.01)) middle.current = number;
  const slide = (decades: number): void => {
    const next = Number((middle.current * 10 ** decades).toPrecision(3));
    onChange(unit ? `${next}${unit}` : next);
  };
  return (
    <input
      type="range"
      min={-1}
      max={1}
      step={0.025}
      value={Math.log10(number / middle.current)}
      aria-label={label}
      aria-valuetext={text}
      onInput={({ currentTarget }) => slide(currentTarget.valueAsNumber)}
    />
  );
}

/** A key with one value. Emptying it removes it from the case. */
export function ValueRow({
  open,
  path,
  label,
  schema,
  value,
  fallback,
  onChange,
}: KeyProps & { onChange?: (value: unknown) => void }): JSX.Element {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const problems = open.problems.value.filter((problem) => isUnder(path, problem));
  const set = onChange ?? ((next: unknown) => open.edit([path, next]));
  const [text, choices] = [textOf(value), choicesOf(schema)];
  const longForm = longFormOf(schema, value);
  const common = {
    id,
    name: path.join('.'),
    'aria-invalid': problems.length > 0,
    'aria-describedby': problems.length > 0 ? `${id}-problems` : undefined,
  };
  const commit = (): void => {
    if (draft !== undefined && draft !== text) set(valueOf(draft));
    setDraft(undefined);
  };
  return (
    <div class={text.length > 16 && !QUANTITY.test(text) ? 'row wide' : 'row'}>
      <label for={id} title={path.join('.')}>
        {label}
      </label>
      {choices ? (
        <select
          {...common}
          value={text}
          onChange={({ currentTarget }) =>
            set(choices.find((choice) => textOf(choice) === currentTarget.value) ?? null)
          }
        >
          {(!onChange || !text) && (
            <option value="">
              {onChange ? 'Choose…' : fallback === undefined || text ? 'default' : `${textOf(fallback)} (default)`}
            </option>
          )}
          {[...new Set([...choices.map(textOf), text])].filter(Boolean).map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      ) : (
        <input
          {...common}
          type="text"
          value={draft ?? text}
          placeholder={textOf(fallback)}
          title={hintOf(schema)}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          onInput={({ currentTarget }) => setDraft(currentTarget.value)}
          onBlur={commit}
          onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
        />
      )}
      {!choices && takesFractions(schema) && !isTypedOnly(path) && <Slider label={label} text={text} onChange={set} />}
      {longForm && (
        <button type="button" class="link" aria-label={`Options of ${text}`} onClick={() => set(longForm)}>
          Options
        </button>
      )}
      <ProblemList id={`${id}-problems`} problems={problems} />
    </div>
  );
}
