import { referenceCells, type Vector } from '@oseen/geometry';
import { withRoom } from '@oseen/geometry/internal';
import { insphere, orient3d } from 'robust-predicates';
import { at } from '../space.js';

/** The corners of face k, opposite corner k, at 3k. Its normal points out. */
const FACES = Int32Array.from(referenceCells.tetrahedron.facets.flat());

export const OUTSIDE = -1;

/** Positively oriented tetrahedra that can be exchanged for others. Face k of cell c is 4c + k. */
export class Tetrahedra {
  vertexCount: number;
  /** Cells are numbered below this. A removed one has -1 for its first vertex, until its number is used again. */
  cellCount = 0;
  cells = new Int32Array(0);
  /** The same face in the neighbouring cell, or `OUTSIDE`. */
  twins = new Int32Array(0);
  /** A cell at each vertex. */
  private homes: Int32Array;
  private readonly free: number[] = [];
  private marks = new Int32Array(0);
  private mark = 0;
  /** Scratch for `replace`: a hash table of faces that wait for a twin, with four numbers to a slot. */
  private waiting = new Int32Array(0);

  /** The vertices below `boundaryCount` are those of the boundary. */
  constructor(
    public points: Float64Array,
    readonly boundaryCount: number,
  ) {
    this.vertexCount = points.length / 3;
    this.homes = new Int32Array(this.vertexCount).fill(-1);
  }

  point(vertex: number): Vector {
    return at(this.points, vertex);
  }

  has(cell: number): boolean {
    return this.cells[4 * cell] >= 0;
  }

  verticesOf(cell: number): number[] {
    const { cells } = this;
    return [cells[4 * cell], cells[4 * cell + 1], cells[4 * cell + 2], cells[4 * cell + 3]];
  }

  corner(face: number, k: number): number {
    return this.cells[(face & ~3) + FACES[3 * (face & 3) + k]];
  }

  cornersOf(face: number): [number, number, number] {
    return [this.corner(face, 0), this.corner(face, 1), this.corner(face, 2)];
  }

  /** A cell at a vertex, or -1 if it is in none. */
  homeOf(vertex: number): number {
    const cell = this.homes[vertex];
    return cell >= 0 && this.verticesOf(cell).includes(vertex) && this.has(cell) ? cell : -1;
  }

  addVertex(point: Vector): number {
    this.points = withRoom(this.points, 3 * this.vertexCount + 3);
    this.homes = withRoom(this.homes, this.vertexCount + 1);
    this.points.set(point, 3 * this.vertexCount);
    return this.vertexCount++;
  }

  /** Positive if a point lies on the inner side of a face. The sign is exact. */
  depth(face: number, point: Vector): number {
    const p = this.points;
    const a = 3 * this.corner(face, 0);
    const b = 3 * this.corner(face, 1);
    const c = 3 * this.corner(face, 2);
    // prettier-ignore
    return orient3d(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2],
      point[0], point[1], point[2]);
  }

  /** Whether a point lies strictly within a cell's circumsphere. Exact. */
  inSphere(cell: number, point: Vector): boolean {
    const { points: p, cells } = this;
    const a = 3 * cells[4 * cell];
    const b = 3 * cells[4 * cell + 1];
    const c = 3 * cells[4 * cell + 2];
    const d = 3 * cells[4 * cell + 3];
    // prettier-ignore
    return insphere(p[a], p[a + 1], p[a + 2], p[b], p[b + 1], p[b + 2], p[c], p[c + 1], p[c + 2],
      p[d], p[d + 1], p[d + 2], point[0], point[1], point[2]) > 0;
  }

  /** The cells that can be reached from one through the faces that pass a test. */
  flood(seed: number, passes: (face: number) => boolean): number[] {
    const { marks, twins } = this;
    const cells = [seed];
    marks[seed] = ++this.mark;
    for (const cell of cells) {
      for (let face = 4 * cell; face < 4 * cell + 4; face++) {
        if (twins[face] === OUTSIDE || marks[twins[face] >> 2] === this.mark || !passes(face)) continue;
        marks[twins[face] >> 2] = this.mark;
        cells.push(twins[face] >> 2);
      }
    }
    return cells;
  }

  /** The cells at a vertex. */
  star(vertex: number): number[] {
    const home = this.homeOf(vertex);
    return home < 0 ? [] : this.flood(home, (face) => this.cells[face] !== vertex);
  }

  /** The faces of some cells that none of the others shares. */
  border(cells: readonly number[]): number[] {
    const { marks, twins } = this;
    const faces: number[] = [];
    this.mark++;
    for (const cell of cells) marks[cell] = this.mark;
    for (const cell of cells) {
      for (let face = 4 * cell; face < 4 * cell + 4; face++) {
        if (twins[face] === OUTSIDE || marks[twins[face] >> 2] !== this.mark) faces.push(face);
      }
    }
    return faces;
  }

  /** The vertices of the cells that join some faces to a vertex on their inner side. */
  cone(faces: readonly number[], vertex: number): number[] {
    const vertices: number[] = [];
    for (const face of faces) vertices.push(vertex, this.corner(face, 0), this.corner(face, 1), this.corner(face, 2));
    return vertices;
  }

  /** Exchanges cells for others that fill the same space, given by four vertices each. Returns the new cells. */
  replace(old: readonly number[], vertices: readonly number[]): number[] {
    const border = this.border(old);
    const slots = 2 ** Math.ceil(Math.log2(2 * (border.length + vertices.length)));
    this.waiting = withRoom(this.waiting, 4 * slots).fill(-1, 0, 4 * slots);
    for (const face of border) this.waiting[this.slotOf(face, slots) + 3] = this.twins[face];
    for (const cell of old) this.remove(cell);
    const created: number[] = [];
    for (let i = 0; i < vertices.length; i += 4) {
      const cell = this.free.pop() ?? this.addCell();
      for (let k = 0; k < 4; k++) this.homes[(this.cells[4 * cell + k] = vertices[i + k])] = cell;
      for (let face = 4 * cell; face < 4 * cell + 4; face++) {
        const slot = this.slotOf(face, slots);
        const twin = (this.twins[face] = this.waiting[slot + 3]);
        if (twin !== OUTSIDE) this.twins[twin] = face;
        this.waiting[slot + 3] = face;
      }
      created.push(cell);
    }
    return created;
  }

  /** Removes all other cells. */
  keepOnly(cells: readonly number[]): void {
    for (const face of this.border(cells)) this.twins[face] = OUTSIDE;
    for (let cell = 0; cell < this.cellCount; cell++)
      if (this.has(cell) && this.marks[cell] !== this.mark) this.remove(cell);
    for (const cell of cells) for (const vertex of this.verticesOf(cell)) this.homes[vertex] = cell;
  }

  allCells(): number[] {
    const cells: number[] = [];
    for (let cell = 0; cell < this.cellCount; cell++) if (this.has(cell)) cells.push(cell);
    return cells;
  }

  private remove(cell: number): void {
    this.cells[4 * cell] = -1;
    this.free.push(cell);
  }

  private addCell(): number {
    this.cells = withRoom(this.cells, 4 * this.cellCount + 4);
    this.twins = withRoom(this.twins, 4 * this.cellCount + 4);
    this.marks = withRoom(this.marks, this.cellCount + 1);
    return this.cellCount++;
  }

  /** Where the table holds a face's sorted vertices, and after them its twin. */
  private slotOf(face: number, slots: number): number {
    const { waiting } = this;
    const a = this.corner(face, 0);
    const b = this.corner(face, 1);
    const c = this.corner(face, 2);
    const low = Math.min(a, b, c);
    const high = Math.max(a, b, c);
    const middle = a + b + c - low - high;
    for (
      let hash = (Math.imul(low, 0x9e3779b1) ^ Math.imul(middle, 0x85ebca6b) ^ Math.imul(high, 0xc2b2ae35)) >>> 12;
      ;
      hash++
    ) {
      const slot = 4 * (hash & (slots - 1));
      if (waiting[slot] < 0) {
        waiting[slot] = low;
        waiting[slot + 1] = middle;
        waiting[slot + 2] = high;
      }
      if (waiting[slot] === low && waiting[slot + 1] === middle && waiting[slot + 2] === high) return slot;
    }
  }
}
