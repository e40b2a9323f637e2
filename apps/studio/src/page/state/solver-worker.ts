import type { Files, Reply, Request } from '../../messages.js';

/** A worker that solves one case. Ending it frees its heap and its threads, even in the middle of a step. */
export class SolverWorker {
  onReply: (reply: Reply) => void = () => {};
  private readonly worker = new Worker('solver.js', { type: 'module' });
  private broken?: Reply;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.onReply(data);
    this.worker.onerror = ({ message = 'its script did not load' }) => {
      this.broken = { type: 'refused', message: `The solver stopped: ${message}. Reload the page.` };
      this.onReply(this.broken);
    };
  }

  send(request: Request): void {
    if (this.broken) this.onReply(this.broken);
    else this.worker.postMessage(request);
  }

  end(): void {
    this.worker.terminate();
  }
}

let spare: SolverWorker | undefined;

/** Loads a worker ahead of its use, while the user is still choosing. */
export function prepareWorker(): void {
  spare ??= new SolverWorker();
}

export function takeWorker(): SolverWorker {
  const worker = spare ?? new SolverWorker();
  spare = undefined;
  return worker;
}

/** A first case for a mesh or a surface. Rejects with the reason if the file is neither. */
export function guessCase(path: string, files: Files): Promise<string> {
  const worker = takeWorker();
  return new Promise<string>((resolve, reject) => {
    worker.onReply = (reply) => {
      if (reply.type === 'guessed') resolve(reply.text);
      if (reply.type === 'refused') reject(new Error(reply.message));
    };
    worker.send({ type: 'guess', path, files });
  }).finally(() => worker.end());
}
