import type { Study } from '../study.js';
import { cylinder } from './cylinder.js';
import { ethierSteinmanStudy } from './ethier-steinman.js';
import { lidDrivenCavity } from './lid-driven-cavity.js';
import { vvhConvection } from './vvh-convection.js';

export const studies: readonly Study[] = [ethierSteinmanStudy, cylinder, lidDrivenCavity, vvhConvection];
