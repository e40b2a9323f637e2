import type { KeyPath } from '../case/case-error.js';
import { compileFormula, type Evaluator, type Formula } from '../case/formula.js';
import { RunError } from '../run/run-error.js';

/** A key's formula as a function, which stops the run rather than give a value that is not finite. */
export function finiteFormula(formula: Formula, path: KeyPath): Evaluator {
  const evaluate = compileFormula(formula);
  return (point, time) => {
    const value = evaluate(point, time);
    if (Number.isFinite(value)) return value;
    throw new RunError(time, `${path.join('.')} is ${value}.`, 'Make the formula finite for all times of the run.');
  };
}
