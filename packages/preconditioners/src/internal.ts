// For Oseen's other packages. Nothing here is promised: it may change in any release.
export { multigridOverRanks } from './multigrid/over-ranks.js';
export { schwarzOverRanks } from './schwarz/over-ranks.js';
