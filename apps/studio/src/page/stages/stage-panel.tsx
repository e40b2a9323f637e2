import type { StageEvent } from '@oseen/dataflow';
import { formatNumber } from '@oseen/view/internal';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LiveRun } from '../state/live-run.js';
import { layOut, type Placed } from './layout.js';

const WORDS = { reused: 'kept', refreshed: 'refreshed', computed: 'redone' } as const;
const ACTIONS = Object.keys(WORDS) as StageEvent['action'][];
const BOX = { width: 64, height: 25, pitchX: 75, pitchY: 30 };
/** The studio's own stand-in for the mesh stage, which only passes the mesh on. */
const STAND_IN = 'custom mesh';

const plain = (name: string): string => name.replace(/^custom /, '');

const milliseconds = (seconds: number): string => `${formatNumber(Math.round(1000 * seconds))} ms`;

/** A name in one line, or in two that are about as long. */
function linesOf(name: string): string[] {
  const words = name.split(' ');
  const splits = words.slice(1).map((_, k) => [words.slice(0, k + 1).join(' '), words.slice(k + 1).join(' ')]);
  const longest = (lines: string[]): number => Math.max(...lines.map(({ length }) => length));
  return name.length <= 10 ? [name] : (splits.sort((a, b) => longest(a) - longest(b))[0] ?? [name]);
}

function StageGraph({ stages }: { stages: readonly StageEvent[] }): JSX.Element {
  const placed = useMemo(() => layOut(stages), [JSON.stringify(stages.map(({ stage, uses }) => [stage, uses]))]);
  const [events, places] = [
    new Map(stages.map((event) => [event.stage, event])),
    new Map(placed.map((box) => [box.name, box])),
  ];
  const width = Math.max(...placed.map(({ column }) => column)) * BOX.pitchX + BOX.width + 2;
  const height = (2 * Math.max(...placed.map(({ row }) => row)) + 1) * BOX.pitchY;
  const at = ({ column, row }: Placed): number[] => [1 + column * BOX.pitchX, height / 2 + row * BOX.pitchY];
  const link = (from: Placed, to: Placed): string => {
    const [[left, y], [endX, endY]] = [at(from), at(to)];
    const [x, middle] = [left + BOX.width, (left + BOX.width + endX) / 2];
    return `M${x} ${y}C${middle} ${y} ${middle} ${endY} ${endX} ${endY}`;
  };
  return (
    <svg
      viewBox={`0 0 ${width} ${height}`}
      style={{ minWidth: `${0.8 * width}px`, maxWidth: `${1.2 * width}px` }}
      role="list"
    >
      {placed.flatMap((box) =>
        box.uses.map((name) => <path class={events.get(name)?.action} d={link(places.get(name) ?? box, box)} />),
      )}
      {placed.map((box) => {
        const { action = 'reused', reason, seconds = 0 } = events.get(box.name) ?? {};
        const [lines, [x, y]] = [linesOf(box.name), at(box)];
        return (
          <g
            key={box.name}
            class={action}
            role="listitem"
            aria-label={`${box.name}: ${WORDS[action]}`}
            transform={`translate(${x} ${y})`}
          >
            <title>{`${box.name}: ${WORDS[action]}, ${reason}${action === 'reused' ? '' : ` (${milliseconds(seconds)})`}`}</title>
            <rect y={-BOX.height / 2} width={BOX.width} height={BOX.height} rx={5} />
            {lines.map((line, k) => (
              <text
                x={BOX.width / 2}
                y={3.3 + 10.5 * (k - (lines.length - 1) / 2)}
                textLength={line.length > 11 ? BOX.width - 4 : undefined}
                lengthAdjust="spacingAndGlyphs"
              >
                {line}
              </text>
            ))}
          </g>
        );
      })}
    </svg>
  );
}

/** What the last change kept and what it redid. */
export function StagePanel({ run }: { run: LiveRun }): JSX.Element | null {
  const events = run.stages.value;
  const stages = events
    .filter(({ stage, uses }) => uses && stage !== STAND_IN)
    .map((event) => ({ ...event, stage: plain(event.stage), uses: event.uses?.map(plain) }));
  if (stages.length === 0) return null;
  const isFirst = stages.every(({ action }) => action === 'computed');
  const cause = stages.find(
    ({ action, reason }) => action !== 'reused' && /^(?!an input).* changed$/.test(reason),
  )?.reason;
  const preconditioner = events.findLast(({ uses }) => !uses);
  return (
    <section class="card stages" aria-label="Stages">
      <header>
        <h2>Stages</h2>
        <p>
          {isFirst ? 'Set up' : cause ? `${cause}: taken` : 'Taken'} in{' '}
          {milliseconds(stages.reduce((sum, { seconds }) => sum + seconds, 0))}.
          {isFirst
            ? ' Change a value to see what is kept.'
            : preconditioner && ` The preconditioner was ${WORDS[preconditioner.action]}.`}
        </p>
        <ul hidden={isFirst}>
          {ACTIONS.map((action) => (
            <li key={action} class={action}>
              {stages.filter((event) => event.action === action).length} {WORDS[action]}
            </li>
          ))}
        </ul>
      </header>
      <div class={isFirst ? 'graph first' : 'graph'} role="group" aria-label="The graph of stages" tabIndex={0}>
        <StageGraph stages={stages} />
      </div>
    </section>
  );
}
