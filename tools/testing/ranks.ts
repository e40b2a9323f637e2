import { buildSync } from 'esbuild';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';

const bundles = new Map<string, string>();

function bundleOf(module: URL): string {
  const contents = `import * as jobs from ${JSON.stringify(fileURLToPath(module))};
    import { serveRank } from './rank.ts';
    serveRank(jobs);`;
  const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
  const options = { bundle: true, write: false, platform: 'node', target: 'es2022', logLevel: 'error' } as const;
  const code =
    bundles.get(module.href) ?? buildSync({ ...options, stdin, conditions: ['@oseen/source'] }).outputFiles[0].text;
  bundles.set(module.href, code);
  return code;
}

/**
 * Calls a module's export `job(communicator, input)` on several ranks, which are threads with a heap each, so that no MPI
 * is needed. It gives each rank's result, or `{ error }` with its message.
 */
export async function onRanks<T>(size: number, module: URL, job: string, input?: unknown): Promise<T[]> {
  const ports = Array.from({ length: size }, () => new Array<MessagePort>(size));
  for (let a = 0; a < size; a++)
    for (let b = 0; b < a; b++) ({ port1: ports[a][b], port2: ports[b][a] } = new MessageChannel());
  const posted = new Int32Array(new SharedArrayBuffer(4 * size * size));
  const workers = ports.map(
    (own, rank) =>
      new Worker(bundleOf(module), {
        eval: true,
        execArgv: [],
        workerData: { rank, ports: own, posted, job, input },
        transferList: own.filter(Boolean),
      }),
  );
  try {
    return await Promise.all(workers.map(async (worker) => (await once(worker, 'message'))[0] as T));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
