import { isSurface, type Mesh, type NoticeListener, type Surface, type Tag } from '@oseen/geometry';
import { distinctPoints } from '@oseen/geometry/internal';
import { FormatError } from '../format-error.js';
import { coverFinder, type Cover } from './cover.js';

/** A cap or a part of the wall, from a file of its own. */
export interface Face {
  readonly file: string;
  readonly name: string;
  /** Its number, if no other face has it. */
  readonly id?: number;
  readonly surface: Surface;
}

interface Group extends Partial<Tag> {
  readonly name: string;
  readonly members: Int32Array;
}

/** The faces with what they leave of the earlier groups, each with a number of its own. */
function numbered(faces: readonly Group[], earlier: readonly Group[]): Required<Group>[] {
  const claimed = new Set(faces.flatMap(({ members }) => [...members]));
  const rest = earlier.map((group) => ({ ...group, members: group.members.filter((member) => !claimed.has(member)) }));
  const groups = [...rest.filter(({ members }) => members.length > 0), ...faces];
  const ids = groups.map(({ id }, k) => (groups.findIndex((other) => other.id === id) === k ? id : undefined));
  let next = 0;
  const free = (): number => (ids.includes(++next) ? free() : next);
  return groups.map((group, k) => ({ ...group, id: ids[k] ?? free() })).sort((a, b) => a.id - b.id);
}

/** Adds the triangles of each face that the surface lacks, as it does if it is only the wall. */
function joined(whole: Surface, faces: readonly Face[], covers: readonly Cover[], restName: string): Surface {
  const [points, triangles] = [Array.from(whole.points), Array.from(whole.triangles)];
  const groups = faces.map(({ surface, ...tag }, k) => {
    const { vertices, strays, members } = covers[k];
    const first = triangles.length / 3;
    for (const triangle of strays) {
      for (const vertex of surface.triangles.subarray(3 * triangle, 3 * triangle + 3)) {
        if (vertices[vertex] < 0)
          vertices[vertex] = points.push(...surface.points.subarray(3 * vertex, 3 * vertex + 3)) / 3 - 1;
        triangles.push(vertices[vertex]);
      }
    }
    return { ...tag, members: Int32Array.from([...members, ...strays.map((_, added) => first + added)]) };
  });
  const own = whole.patches.map(({ triangles: members, ...tag }) => ({ ...tag, members }));
  const all = new Int32Array(whole.triangles.length / 3).map((_, k) => k);
  const earlier = own.length > 1 ? own : [{ id: own[0]?.id, name: restName, members: all }];
  // Added faces may meet one another.
  const welded = distinctPoints(new Float64Array(points));
  return {
    points: welded.points,
    triangles: Int32Array.from(triangles, (vertex) => welded.numbers[vertex]),
    patches: numbered(groups, earlier).map(({ id, name, members }) => ({ id, name, triangles: members })),
  };
}

/** Whether a face only gathers others, as SimVascular's walls_combined does. Of equal faces, the first one counts. */
function gathers(covers: readonly Cover[], k: number): boolean {
  const own = new Set(covers[k].members);
  return covers.some(
    ({ members }, other) =>
      members.length > 0 &&
      (members.length < own.size || (other < k && members.length === own.size)) &&
      members.every((member) => own.has(member)),
  );
}

/** Makes each face a boundary of a mesh, or a patch of a surface. The rest of a surface is named `restName`. */
export function tagFaces(
  whole: Mesh | Surface,
  faces: readonly Face[],
  { file, restName, sift, onNotice }: { file: string; restName: string; sift: boolean; onNotice?: NoticeListener },
): Mesh | Surface {
  if (!isSurface(whole) && whole.dimension === 2) {
    throw new FormatError(file, undefined, 'it is a 2D mesh, on which no surface can lie', 'Tag its edges in the file');
  }
  const coverOf = coverFinder(whole);
  const allCovers = faces.map(({ surface }) => coverOf(surface));
  const isKept = faces.map((_, k) => !sift || !gathers(allCovers, k));
  const [kept, covers] = [faces.filter((_, k) => isKept[k]), allCovers.filter((_, k) => isKept[k])];
  for (const skipped of new Set(faces.map((face) => face.file))) {
    if (!kept.some((face) => face.file === skipped))
      onNotice?.(`${skipped}: It repeats other faces, so it was passed over.`);
  }
  if (isSurface(whole)) return joined(whole, kept, covers, restName);

  const groups = kept.map(({ id, name, file: own, surface }, k) => {
    const { members, strays } = covers[k];
    if (members.length === 0) {
      const remedy = 'Export both from the same mesh, in the same unit';
      throw new FormatError(own, undefined, `it does not lie on the boundary of ${file}`, remedy);
    }
    const share = `${strays.length} of its ${surface.triangles.length / 3} triangles`;
    if (strays.length > 0) onNotice?.(`${own}: ${share} are not on the boundary of ${file}, so they were left out.`);
    return { id, name, members };
  });
  const earlier = whole.boundaries.map(({ facets, ...tag }) => ({ ...tag, members: facets }));
  return {
    ...whole,
    boundaries: numbered(groups, earlier).map(({ members, ...tag }) => ({ ...tag, facets: members })),
  };
}
