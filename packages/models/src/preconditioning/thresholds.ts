import type { OptionsOf, Setting } from './methods.js';

export const THRESHOLD = { least: 0, most: 0.9 };

/** The options of `ilu2`. */
export const thresholds = {
  options: { tau1: THRESHOLD, tau2: THRESHOLD },
  unfit: (
    _: Setting,
    { tau1 = 0.03, tau2 = 0 }: OptionsOf<Record<'tau1' | 'tau2', typeof THRESHOLD>>,
  ): string | undefined => (tau2 > tau1 ? 'its tau2 must be at most its tau1' : undefined),
};
