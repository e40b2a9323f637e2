// The worker in which a case is solved. The page starts one for each case that it opens.
import { defaultThreads } from '@oseen/dataflow/internal';
import { useThreads } from '@oseen/kernels';
import type { Reply, Request } from '../messages.js';
import { messageOf } from '../problems.js';
import { guessedCase } from './guess.js';
import { Run } from './run.js';

// A browser starts a worker's own workers only while that one is idle, so the team is called before there is work.
useThreads(defaultThreads());

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });
const run = new Run(reply);

onmessage = ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.type === 'guess') reply({ type: 'guessed', text: guessedCase(request.path, request.files) });
    else run.handle(request);
  } catch (error) {
    reply({ type: 'refused', message: messageOf(error) });
  }
};
