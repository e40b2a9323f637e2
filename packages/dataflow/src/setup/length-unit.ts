import { shown } from '@oseen/geometry/internal';

export const MILLIMETRES = { m: 1000, cm: 10, mm: 1, um: 1e-3 } as const;

/** The unit in which a shape has the size of a human artery. */
export interface UnitGuess {
  readonly unit: 'm' | 'cm' | 'mm' | 'um';
  readonly reason: string;
}

/** In mm: the widest aorta, the narrowest vessel that is likely to be an inlet, and what a scan can resolve. */
const [WIDEST, NARROWEST, RESOLVED] = [42, 1, 1];

/**
 * From the diameters of a vessel's ends. A width of 3 is an aorta in cm or a cerebral artery in mm: it is taken as an
 * aorta if it has a branch too thin to be seen in mm, or comes from SimVascular, whose users work in cm.
 */
export function guessUnit(diameters: readonly number[], isFromSimVascular: boolean): UnitGuess {
  const [widest, narrowest] = [Math.max(...diameters), Math.min(...diameters)];
  const fitting = (['m', 'cm', 'mm'] as const).filter((unit) => widest * MILLIMETRES[unit] <= WIDEST);
  const likely = fitting.filter((unit) => widest * MILLIMETRES[unit] >= NARROWEST);
  const isAorta = isFromSimVascular || narrowest < RESOLVED;
  const unit = (isAorta ? likely[0] : likely.at(-1)) ?? fitting[0] ?? (widest < 100 ? 'mm' : 'um');
  const width = (own: UnitGuess['unit']): string => `${shown(widest * MILLIMETRES[own])} mm`;
  const other = likely.find((own) => own !== unit);
  return {
    unit,
    reason: `the widest end is then ${width(unit)} across${other ? ` (${width(other)} if it is ${other})` : ''}`,
  };
}
