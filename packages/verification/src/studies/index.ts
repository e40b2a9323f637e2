import type { Study } from '../study.js';
import { vvhConvection } from './vvh-convection.js';

export const studies: readonly Study[] = [vvhConvection];
