export { hasShared, sharedPath } from './shared-folder.js';
export { fullSize } from './full-size.js';
export { observedOrders, randomVector, seededRandom, maxDifference } from './numbers.js';
export { expectRobust } from './damage.js';
export { gridMatrix, relativeResidual } from './stencils.js';
export { OSEEN, oseen, readJson, readRows, repositoryPath, scratchFolder, start } from './command.js';
export {
  ACCURACY,
  errorsOf,
  PATIENTS,
  recordedIn,
  TREE_10K,
  TREE_63K,
  type Recorded,
  type Yardstick,
} from './yardstick.js';
export { AORTA } from './aorta.js';
export { VESSELS } from './vessels.js';
export { hasChromium, launchChromium, serveStudio } from './browser.js';
export { examplesOn } from './examples.js';
export { workspacesIn, type Manifest, type Workspace } from './workspaces.js';
export { hasMpi, mpirun, oseenOn } from './mpi.js';
export { onRanks } from './ranks.js';
