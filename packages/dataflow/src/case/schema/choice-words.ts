// The descriptions of the methods and options in the tables of @oseen/models.

type Words = Readonly<Record<string, string | undefined>>;

const FACTORISATIONS = {
  ilu2: 'An incomplete factorisation with two thresholds, which assumes nothing about the matrix',
  direct: 'Sparse LU',
};

const SUBDOMAINS = {
  schwarz: 'Solves on overlapping subdomains, after a coarse level',
  bdd: 'Balancing domain decomposition',
  bddc: 'Balancing domain decomposition by constraints',
};

const METHODS = {
  stabilization: {
    none: 'Plain Galerkin, for a stable pair',
    supg: 'Streamline upwinding, for cell Reynolds numbers up to about 100',
    'supg-grad-div': 'The same with a penalty on the divergence, which an aorta needs',
    'residual-based': 'Stabilises convection and the pressure of P1-P1 and Q1-Q1',
    usfem: 'The unusual stabilised method, for equal order with convection and drag',
    'edge-residual': 'Makes any pair stable in steady Stokes flow',
    multiscale: 'Enriches P1-P1 in 2D, for Brinkman flow with nothing to tune',
    'pressure-gradient-projection': 'Penalises the part of the pressure gradient that is not continuous',
    'pressure-projection': "Penalises a linear pressure's distance from its mean on each cell",
  },
  preconditioner: {
    multigrid: 'By blocks, with a multigrid cycle for the velocity',
    block: 'By blocks, with ILU(0) for the velocity',
    ...FACTORISATIONS,
    ...SUBDOMAINS,
  },
  'field method': {
    ilu0: 'An incomplete factorisation with no fill',
    'incomplete-cholesky': 'For a symmetric matrix',
    multigrid: 'From quadratic to linear elements, down the meshes of `mesh.refine`, and then by aggregation',
    amg: 'Multigrid by smoothed aggregation alone',
    structuring: 'A multilevel method on a quadtree, in 2D',
    ...FACTORISATIONS,
    ...SUBDOMAINS,
  },
  'subdomain method': FACTORISATIONS,
  'Schur approximation': {
    auto: 'A projection in time steps, where that is possible and there are no regions or Bingham plugs. Otherwise `weighted-mass` if the viscosity varies, and else `convection-diffusion`.',
    'convection-diffusion': 'Pressure convection-diffusion, with one viscosity',
    'weighted-mass': "The pressure's mass matrix, weighted by 1 / viscosity",
    'lumped-mass': 'Its row sums, which need no factor. For a linear pressure.',
    interface:
      'As `weighted-mass`, but for the step between two fluids. It has one large outlier, and is rarely quicker.',
    mass: 'The plain mass matrix, whose iterations grow with a jump in viscosity',
  },
  deflation: {
    'flowing-regions': 'A pressure level for each part of the fluid that stiff zones cut off, up to 16',
    eigenvectors: "The modes nearest zero, by Lanczos's process. These include the rigid motions of a stiff body.",
    'coarse-mesh': 'The slowest pressures of the mesh before its last `refine`',
  },
} satisfies Record<string, Words>;

export type TableTitle = keyof typeof METHODS;

/** By `method.option`, or by the option alone where it means the same for all methods. */
const OPTIONS: Words = {
  strength: 'The factor of the stabilising term',
  'pressure-projection.strength': 'The factor of the stabilising term, in the unit of 1 / viscosity',
  'usfem.variant': "The parameter: by default that of the paper's `tables`, which is half the `printed` one",
  alpha: "The factor of the cells' residuals",
  beta: "The factor of the facets' jumps",
  jumps: 'What jumps: by default the `stress`. `pressure` is the method of Douglas and Wang.',
  'multiscale.variant': 'By default `stabilized`. `petrov-galerkin` is experimental, and does not conserve mass.',
  mass: 'Of the projection, by default `consistent`. `lumped` is for degree 1.',

  velocity: 'For the velocity block',
  pressure: 'For the pressure Laplacian. By default a Cholesky factor where that is small, and else multigrid.',
  schur: 'By default `auto`, or `weighted-mass` with `minres`',
  iteration: 'By default `gmres`. `minres` is for `equations: stokes`.',
  deflation: 'Slow modes that `minres` is to remove',
  tolerance: 'CG solves with the mass matrix to this. Without it, the matrix is factored if that is cheap.',
  count: 'The number of modes, by default 2',
  tau1: 'Entries below this are left out of the factors. By default 0.03.',
  tau2: 'Entries below this are not even used while factoring. By default 7 tau1².',
  dropTolerance: 'Entries below this share are dropped.',
  smoother: 'By default `ilu0`',
  sweeps: 'Of the smoother, by default 1',
  cycle: 'By default `V`',

  'schwarz.subdomains': 'Their number: by default 4, or one for each 10,000 nodes',
  overlap: 'The layers of neighbours by which each subdomain grows, by default 1',
  aggregates: 'Coarse unknowns for each subdomain and component: 1 by default, and 0 for no coarse level',
  local: 'For each subdomain: by default `ilu0`, or `ilu2` for the whole flow',
  'schwarz.variant': 'By default `restricted`. `symmetric` is the additive form, which MINRES needs.',
  subdomains: 'Their number: by default 4, or one for each 1,000 cells. `boxes` rounds it to a square or cube.',
  partition: 'By default `graph`. `boxes` cuts the bounding box evenly.',
  exponent: 'Neighbours share a node in proportion to this power of their diagonal entries, by default 1.',
  coarse: 'The coarse functions: by default `parabola` for a flow in 2D, and else `flux`',
  constraints: 'Where subdomains must agree, by default `both`',
  'bddc.variant': 'By default `additive`. `multiplicative` takes fewer iterations, each dearer.',
  testing: 'The coarse test functions: by default the `same`, or `adjoint` for strong convection',
  'structuring.variant': 'The method on the tree, by default `bpx`',
  steps: 'The Chebyshev steps of `amg`, by default 2',
  accuracy: 'Of the inner solves of `dd`, by default 0.05',
};

export const methodWords = (table: TableTitle, method: string): string | undefined => (METHODS[table] as Words)[method];

export const optionWords = (method: string, option: string): string | undefined =>
  OPTIONS[`${method}.${option}`] ?? OPTIONS[option];

/** The table that an option chooses from, in a method of `table`. */
export function tableOfOption(table: TableTitle, option: string): TableTitle {
  if (option === 'schur') return 'Schur approximation';
  if (option === 'deflation') return 'deflation';
  return option === 'local' && table === 'preconditioner' ? 'subdomain method' : 'field method';
}
