import { simulate, type CaseInput, type SimulationOptions, type Step } from '@oseen/dataflow';
import { lastValueFrom, toArray, type Observable } from 'rxjs';

/** A short channel, 1 wide, whose outlet is at xmax. */
export const channel = (outlet: object, rest: object = {}, inlet: object = { flow: '1 - cos(2*pi*t)' }) =>
  ({
    mesh: { box: { size: [2, 1], cells: [3, 3] } },
    fluid: { density: 0.01, viscosity: 0.01 },
    time: { step: 0.05, period: 1, cycles: 1 },
    boundaries: { xmin: { type: 'inflow', ...inlet }, xmax: outlet, 'y*': { type: 'wall' } },
    ...rest,
  }) as CaseInput;

export const hostWith = (files: Record<string, string>) => ({
  read: (path: string) => new TextEncoder().encode(files[path]),
});

/** All that a run says and does. */
export async function recorded(input: CaseInput | Observable<CaseInput>, options: SimulationOptions = {}) {
  const events = await lastValueFrom(simulate(input, { threads: 1, ...options }).events$.pipe(toArray()));
  const said = (wanted: string) =>
    events.flatMap((event) => (event.type === 'notice' && event.level === wanted ? event.message : [])).join('\n');
  const steps = events.flatMap((event) => (event.type === 'step' ? event.step : []));
  const column = (name: string) => steps.map(({ quantities }) => quantities[name]);
  return { events, steps, last: steps.at(-1) as Step, column, info: said('info'), warnings: said('warning') };
}
