import { readCheckpoint, simulate, writeCheckpoint, writeCheckpointPart } from '@oseen/dataflow';
import { wholeSurface } from '@oseen/dataflow/internal';
import { Field, l2Norm } from '@oseen/fem';

/** Runs a case, from the files of a checkpoint if there are any, and gives plain data. */
export async function run(communicator, { input, files }) {
  const resume = files && readCheckpoint(files.checkpoint, 'checkpoint', (name) => files[name]);
  const steps = [];
  for await (const step of simulate(input, { threads: 1, communicator, resume })) steps.push(step);
  const last = steps.at(-1);
  const { space } = last.fields.velocity;
  const vorticity = last.derived.vorticity();
  const name = `part-${communicator.rank}`;
  const { part, checkpoint } =
    communicator.size > 1 ? writeCheckpointPart(last, name) : { checkpoint: writeCheckpoint(last) };
  return {
    series: steps.map(({ time, quantities }) => ({ time, ...quantities })),
    wall: last.wall && wholeSurface(space.mesh, last.wall()),
    vorticity: l2Norm(space.mesh, new Field(vorticity.space, vorticity.values)),
    nodes: space.nodeCount,
    files: { ...(part && { [name]: part }), ...(checkpoint && { checkpoint }) },
  };
}
