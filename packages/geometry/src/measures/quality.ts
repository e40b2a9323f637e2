import { cellCorners } from '../maps/mesh-maps.js';
import { cellCount, type Mesh } from '../mesh/mesh.js';
import { referenceCells } from '../mesh/reference-cell.js';
import { cross, dot, norm, subtract, type Vector } from '../vector.js';

/** Angles between the facets of a cell, in degrees: at its corners in 2D, and dihedral in 3D. */
export interface MeshQuality {
  readonly minAngle: number;
  readonly maxAngle: number;
  /** Of each cell. */
  readonly minAngles: Float64Array;
  readonly maxAngles: Float64Array;
}

const degreesBetween = (u: Vector, v: Vector): number => (180 / Math.PI) * Math.atan2(norm(cross(u, v)), dot(u, v));

/** From the edges that leave a corner. */
function anglesAtCorner([u, v, w]: Vector[]): number[] {
  if (!w) return [degreesBetween(u, v)];
  const normals = [cross(u, v), cross(v, w), cross(w, u)];
  return normals.map((normal, k) => 180 - degreesBetween(normal, normals[(k + 1) % 3]));
}

/** The least and greatest angle of each cell, and of them all. Curved cells count as straight. */
export function meshQuality(mesh: Mesh): MeshQuality {
  const { vertices, edges } = referenceCells[mesh.shape];
  const adjacent = vertices.map((_, k) => edges.filter((ends) => ends.includes(k)).map(([a, b]) => a + b - k));
  const minAngles = new Float64Array(cellCount(mesh)).fill(180);
  const maxAngles = new Float64Array(cellCount(mesh));
  for (let cell = 0; cell < minAngles.length; cell++) {
    const corners = cellCorners(mesh, cell);
    corners.forEach((corner, k) => {
      for (const angle of anglesAtCorner(adjacent[k].map((other) => subtract(corners[other], corner)))) {
        minAngles[cell] = Math.min(minAngles[cell], angle);
        maxAngles[cell] = Math.max(maxAngles[cell], angle);
      }
    });
  }
  return {
    minAngle: minAngles.reduce((a, b) => Math.min(a, b)),
    maxAngle: maxAngles.reduce((a, b) => Math.max(a, b)),
    minAngles,
    maxAngles,
  };
}
