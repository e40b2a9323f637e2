import type { Study } from '../study.js';
import { bddNonsymmetric } from './bdd-nonsymmetric/study.js';
import { augmentedMinres } from './augmented-minres.js';
import { adaptivity } from './adaptivity.js';
import { cylinder } from './cylinder.js';
import { ethierSteinmanStudy } from './ethier-steinman.js';
import { fdaNozzle } from './fda-nozzle.js';
import { ilu2Hemodynamics } from './ilu2-hemodynamics.js';
import { heatedCavity, heatedCube } from './heated-cavity.js';
import { lidDrivenCavity } from './lid-driven-cavity.js';
import { rayleighBenard } from './rayleigh-benard.js';
import { structuringPreconditioner } from './structuring-preconditioner.js';
import { stokesInterface } from './stokes-interface.js';
import { usfemHierarchicalEstimator } from './usfem-hierarchical-estimator.js';
import { vvhConvection } from './vvh-convection.js';

import { edgeResidualStokes } from './edge-residual-stokes.js';
import { multiscaleEnrichment } from './multiscale-enrichment.js';
import { nonconformingQuad } from './nonconforming-quad.js';
import { pressureGradientProjectionStudy } from './pressure-gradient-projection.js';

import { fictitiousDomainStudy } from './fictitious-domain.js';
import { spdStokesStudy } from './spd-stokes.js';
import { stabilisedHdg } from './stabilised-hdg.js';
import { weightedFemCorner } from './weighted-fem-corner.js';
import { mhmOseenStudy } from './mhm-oseen.js';
import { staticFsiStudy } from './static-fsi.js';
import { vorticityPhysicalBc } from './vorticity-physical-bc.js';

/** All studies: one for each paper, and the classic benchmarks. */
export const studies: readonly Study[] = [
  ethierSteinmanStudy,
  ilu2Hemodynamics,
  spdStokesStudy,
  stabilisedHdg,
  weightedFemCorner,
  fictitiousDomainStudy,
  bddNonsymmetric,
  structuringPreconditioner,
  stokesInterface,
  augmentedMinres,
  fdaNozzle,
  cylinder,
  lidDrivenCavity,
  heatedCavity,
  rayleighBenard,
  heatedCube,
  vvhConvection,

  edgeResidualStokes,
  multiscaleEnrichment,
  nonconformingQuad,
  pressureGradientProjectionStudy,
  usfemHierarchicalEstimator,
  adaptivity,
  mhmOseenStudy,
  vorticityPhysicalBc,
  staticFsiStudy,
];
