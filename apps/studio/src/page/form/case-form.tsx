import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { OpenCase } from '../state/open-case.js';
import { BoundaryCards } from './boundary-cards.js';
import { AddKey, KeyRows, keysAtFault } from './key-rows.js';
import { CASE_KEYS, isKeys, labelOf, sectionOf, type Keys } from './key-schema.js';
import { isUnder } from './problem-list.js';
import { ValueRow, type KeyProps } from './value-row.js';

/** These come first, and are open. All else follows in the schema's order. */
const LEADING = ['fluid', 'heat', 'tracer', 'boundaries', 'tuning', 'time'];

/** The comment at the top of a case. */
const prefaceOf = (text: string): string => (/^(#.*\r?\n)*/.exec(text)?.[0] ?? '').replace(/^#+/gm, '').slice(0, 400);

/** A fold that opens by itself when there is something to put right in it. */
function Fold(props: { title: string; unfolded: boolean; faulty: boolean; children: ComponentChildren }): JSX.Element {
  const fold = useRef<HTMLDetailsElement>(null);
  useEffect(() => void (fold.current && (fold.current.open ||= props.unfolded || props.faulty)), [props.faulty]);
  return (
    <details ref={fold} class={props.faulty ? 'fold faulty' : 'fold'}>
      <summary>
        <h2>{props.title}</h2>
      </summary>
      {props.children}
    </details>
  );
}

/** Controls for all keys of a case, made from its schema. */
export function CaseForm({ open }: { open: OpenCase }): JSX.Element {
  const [added, setAdded] = useState<readonly string[]>([]);
  const { content, checked } = open.reading.value;
  if (!isKeys(content)) return <p class="note">The controls need valid YAML. Put it right under "YAML".</p>;
  const problems = open.problems.value;
  const defaults: Keys = checked ?? {};
  const optional = [...CASE_KEYS.keys].flatMap(([name, schema]) =>
    'default' in schema && name !== 'version' ? name : [],
  );
  const wanted = new Set([
    'boundaries',
    ...Object.keys(content),
    ...optional,
    ...keysAtFault(0, CASE_KEYS, problems),
    ...added,
  ]);
  const keys = [...new Set([...LEADING, ...CASE_KEYS.keys.keys(), ...wanted])]
    .filter((name) => wanted.has(name))
    .map((name) => {
      const props: KeyProps = {
        open,
        path: [name],
        label: labelOf(name),
        schema: CASE_KEYS.keys.get(name) ?? {},
        value: content[name],
        fallback: defaults[name],
      };
      return {
        name,
        props,
        section: sectionOf(props.schema, props.value),
        faulty: problems.some((problem) => isUnder([name], problem)),
      };
    });
  const single = keys.filter(({ section }) => !section);
  const remove = (name: string): void => {
    setAdded(added.filter((other) => other !== name));
    if (name in content) open.edit([[name], null]);
  };
  return (
    <>
      <p class="note preface">{prefaceOf(open.text.value)}</p>
      {keys.map(
        ({ name, props, section, faulty }) =>
          section && (
            <Fold
              key={name}
              title={props.label}
              unfolded={LEADING.includes(name) || added.includes(name)}
              faulty={faulty}
            >
              {name === 'boundaries' ? (
                <BoundaryCards open={open} schema={section.entry ?? {}} />
              ) : (
                <KeyRows {...props} section={section} />
              )}
              {!CASE_KEYS.required.includes(name) && !optional.includes(name) && (
                <button
                  type="button"
                  class="link drop-section"
                  aria-label={`Remove the section ${name}`}
                  onClick={() => remove(name)}
                >
                  Remove section
                </button>
              )}
            </Fold>
          ),
      )}
      <Fold title="General" unfolded={false} faulty={single.some(({ faulty }) => faulty)}>
        {single.map(({ name, props }) => (
          <ValueRow key={name} {...props} />
        ))}
      </Fold>
      <AddKey
        label="Add a section"
        names={[...CASE_KEYS.keys.keys()].filter((name) => !wanted.has(name) && name !== 'version')}
        onAdd={(name) => setAdded([...added, name])}
      />
    </>
  );
}
