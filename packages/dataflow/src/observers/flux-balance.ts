import { sparseDot } from '@oseen/linalg';
import { stage } from '../graph/stage.js';
import type { Observer } from '../run/model.js';
import { boundariesWith, isOpen } from '../stages/boundaries/boundaries.js';
import { functionalsStage } from '../stages/equations/discretization.js';

const PEAKS = 'largest net flow and throughflow';

/** The sum of all flows out, and the largest so far as a share of the largest flow through. */
export const fluxBalanceStage = stage<Observer>('flux balance', (context) => {
  if (boundariesWith(context, isOpen).length === 0) return () => ({});
  const functionals = [...context.use(functionalsStage).values()];
  return ({ levels, memory }) => {
    const flows = functionals.map(({ flow }) => sparseDot(flow, levels[0].values.velocity));
    const net = flows.reduce((sum, flow) => sum + flow);
    const through = flows.reduce((sum, flow) => sum + Math.abs(flow) / 2, 0);
    // The iterates of a steady solve have one level, and no past that counts.
    const before = (levels.length > 1 && memory[PEAKS]) || [0, 0];
    const peaks = Float64Array.of(Math.max(before[0], Math.abs(net)), Math.max(before[1], through));
    return {
      quantities: { imbalance: net },
      memory: { [PEAKS]: peaks },
      figures: { fluxImbalance: peaks[0] && peaks[0] / peaks[1] },
    };
  };
});
