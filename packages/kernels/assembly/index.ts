// Every kernel takes (task, tasks, ...) and does its share of the work. Arrays are byte addresses in the shared heap.
// Kernels never allocate: all threads share one memory, and only the TypeScript side knows what is free in it.
export * from './form';
export * from './vector';

export * from './sparse-product';

export * from './matrix-product';
export * from './multi-vector';
export { iluBackward, iluFactorise, iluForward, iluGains } from './ilu0';
export * from './block-ilu0';

export * from './multifrontal/factor';
export * from './multifrontal/solve';
export * from './scaling';
export * from './ilu2';
export * from './incomplete-cholesky';
export * from './gauss-seidel';
export * from './strength';
export * from './dense-solve';
export * from './sine-transform';

export * from './lattice-multigrid';
export * from './vvh';
