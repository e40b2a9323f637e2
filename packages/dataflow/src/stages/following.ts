import { Parameter } from '@oseen/fem';
import type { Case } from '../case/schema/case.js';
import type { StageContext } from '../graph/stage.js';

/** A symbol for a number of the case. A change of the number refreshes the stage instead of computing it. */
export function following({ follow }: StageContext, select: (input: Case) => number): Parameter {
  const parameter = new Parameter(0);
  follow(select, (value) => (parameter.value = value));
  return parameter;
}
