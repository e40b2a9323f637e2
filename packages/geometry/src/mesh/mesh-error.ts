/** A mesh, or a request for one, that cannot be used. The message gives the place and the way out. */
export class MeshError extends Error {
  override readonly name = 'MeshError';
}

/** The most cells that a generator or a refinement will make. */
const MAX_CELLS = 20_000_000;

export function checkCellLimit(cells: number, what: string): void {
  if (cells <= MAX_CELLS) return;
  throw new MeshError(
    `${what} would have at least ${cells} cells, and the limit is ${MAX_CELLS}. Ask for a coarser mesh.`,
  );
}
