import type { Study } from '../study.js';
import { ethierSteinmanStudy } from './ethier-steinman.js';
import { vvhConvection } from './vvh-convection.js';

export const studies: readonly Study[] = [ethierSteinmanStudy, vvhConvection];
