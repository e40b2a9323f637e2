import { singleProcess, type Communicator } from '@oseen/linalg';
import { stage } from '../graph/stage.js';

/** The processes that share the run. Each has the same stages, on its own part of the mesh. */
export const communicatorStage = stage<Communicator>('processes', () => singleProcess);
