export { ilu0, type Ilu0, type Ilu0Options } from './incomplete/ilu0.js';
export { jacobi } from './jacobi.js';
