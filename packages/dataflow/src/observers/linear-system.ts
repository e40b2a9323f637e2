import type { SystemSnapshot } from '@oseen/models';
import { snapshotOf } from '@oseen/models/internal';
import { CaseError } from '../case/case-error.js';
import type { Replacement } from '../graph/stage.js';
import { addObserver } from '../run/extensions.js';
import { modelStage } from '../stages/solving/model.js';

/**
 * Lends `receive` the flow's linear system of one step, counted from 1, straight after that step. Steady flow is one
 * step, and gives Picard's matrix at the solution.
 */
export function tapLinearSystem(step: number, receive: (system: SystemSnapshot) => void): Replacement {
  return addObserver('linear system', ({ use }) => {
    const { equations, spaces } = use(modelStage);
    if (!equations || equations.elimination)
      throw CaseError.at(['discretization'], 'This method assembles no linear system to write out.');
    const names = equations.unknowns.spaces.map((space) => Object.keys(spaces).find((name) => spaces[name] === space));
    return ({ index, levels: [{ values }] }) => {
      if (index !== step) return {};
      using system = snapshotOf(
        equations,
        names.map((name = '') => values[name]),
      );
      receive(system);
      return {};
    };
  });
}
