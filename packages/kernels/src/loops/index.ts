export * from './form.js';
export * from './vector.js';

export * from './sparse-product.js';

export * from './matrix-product.js';
export * from './multi-vector.js';
export * from './ilu0.js';

export * from './multifrontal.js';
export * from './scaling.js';
export * from './ilu2.js';
export * from './incomplete-cholesky.js';
export * from './gauss-seidel.js';
export * from './strength.js';
export * from './dense-solve.js';
export * from './sine-transform.js';

export * from './lattice-multigrid.js';
export * from './vvh.js';
