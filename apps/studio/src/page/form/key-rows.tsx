import type { CaseProblem } from '@oseen/dataflow';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from '../icon.js';
import { isKeys, labelOf, sectionOf, type Keys, type Section } from './key-schema.js';
import { isAt, isUnder, ProblemList } from './problem-list.js';
import { ValueRow, type KeyProps } from './value-row.js';

/** Offers the keys that are not shown. */
export function AddKey({
  label,
  names,
  onAdd,
}: {
  label: string;
  names: readonly string[];
  onAdd: (name: string) => void;
}): JSX.Element | null {
  if (names.length === 0) return null;
  return (
    <select class="add" aria-label={label} value="" onChange={({ currentTarget }) => onAdd(currentTarget.value)}>
      <option value="">+ {label}</option>
      {names.map((name) => (
        <option key={name} value={name}>
          {labelOf(name)}
        </option>
      ))}
    </select>
  );
}

function AddEntry({ onAdd }: { onAdd: (name: string) => void }): JSX.Element {
  return (
    <input
      type="text"
      class="add"
      aria-label="Name of a new entry"
      placeholder="+ Name a new one"
      onChange={({ currentTarget }) => {
        if (currentTarget.value.trim()) onAdd(currentTarget.value.trim());
        currentTarget.value = '';
      }}
    />
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick: () => void }): JSX.Element {
  return (
    <button
      type="button"
      class="quiet remove"
      aria-label={`Remove ${label}`}
      title={`Remove ${label}`}
      onClick={onClick}
    >
      <Icon name="close" />
    </button>
  );
}

/** The keys that a section's problems lie at, or ask for by name. */
export function keysAtFault(depth: number, { keys }: Section, problems: readonly CaseProblem[]): string[] {
  return problems.flatMap(({ path, message }) =>
    path.length > depth
      ? String(path[depth])
      : message.startsWith('Give one of')
        ? message.split(/\W+/).filter((word) => keys.has(word))
        : [],
  );
}

/** The controls for a section's keys: those that it has or needs, and a way to add the others. */
export function KeyRows({
  open,
  path,
  schema,
  value,
  fallback,
  section,
}: KeyProps & { section: Section }): JSX.Element {
  const [added, setAdded] = useState<readonly string[]>([]);
  const { keys, required, entry, tag } = section;
  const [given, defaults]: Keys[] = [value, fallback].map((part) => (isKeys(part) ? part : {}));
  const problems = open.problems.value.filter((problem) => isUnder(path, problem));
  const wanted = new Set([
    ...required,
    ...Object.keys(given),
    ...keysAtFault(path.length, section, problems),
    ...added.filter((name) => entry || keys.has(name)),
    ...(path.length === 1 ? Object.keys(defaults).filter((name) => typeof defaults[name] !== 'object') : []),
  ]);
  const names = [...new Set([...keys.keys(), ...wanted])].filter((name) => wanted.has(name));
  const add = (name: string): void => setAdded([...added, name]);
  // Another kind keeps the values that it takes too.
  const retag = (name: string, kind: unknown): void => {
    const next = sectionOf(schema, { [name]: kind });
    open.edit([
      path,
      { ...Object.fromEntries(Object.entries(given).filter(([key]) => next?.keys.has(key))), [name]: kind },
    ]);
  };
  return (
    <>
      <ProblemList problems={problems.filter((problem) => isAt(path, problem))} />
      {names.map((name) => {
        const props: KeyProps = {
          open,
          path: [...path, name],
          label: entry ? name : labelOf(name),
          schema: keys.get(name) ?? entry ?? {},
          value: Object.hasOwn(given, name) ? given[name] : undefined,
          fallback: Object.hasOwn(defaults, name) ? defaults[name] : undefined,
        };
        const inner = sectionOf(props.schema, props.value);
        if (!inner)
          return <ValueRow key={name} {...props} onChange={name === tag ? (kind) => retag(name, kind) : undefined} />;
        const remove = (): void => {
          setAdded(added.filter((other) => other !== name));
          if (props.value !== undefined) open.edit([props.path, null]);
        };
        return (
          <div key={name} class="group" role="group" aria-label={props.label}>
            <header>
              <h3>{props.label}</h3>
              <RemoveButton label={props.label} onClick={remove} />
            </header>
            <KeyRows {...props} section={inner} />
          </div>
        );
      })}
      {entry ? (
        <AddEntry onAdd={add} />
      ) : (
        <AddKey label="Add" names={[...keys.keys()].filter((name) => !wanted.has(name))} onAdd={add} />
      )}
    </>
  );
}
