export { studies } from './studies/index.js';
export { runStudy, type Check, type Finding, type Study, type StudySize } from './study.js';
