import type { WeightedGraph } from './graph.js';

/**
 * A graph under elimination, in little more than its first memory (George and Liu, 1989). An eliminated vertex
 * becomes an element: it stands for the clique of the variables in its list. A variable lists its elements, and then
 * the variables that it is still joined to directly. Variables with equal lists merge, and are eliminated together.
 */
export class QuotientGraph {
  /** The vertices eliminated so far, in turn. */
  readonly order: Int32Array;
  readonly totalWeight: number;
  private ordered = 0;
  private remainingWeight: number;

  private lists: Int32Array;
  private listsEnd: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** Of a variable with all that were merged into it; 0 for anything else. */
  private readonly weight: Int32Array;
  /** For a variable, a bound on the weight of its neighbours. For an element, its variables' weight; 0 once absorbed. */
  private readonly degree: Int32Array;
  /** Rings of merged variables. */
  private readonly nextMerged: Int32Array;
  /** The latest pivot that the vertex was next to. */
  private readonly seenBy: Int32Array;
  /** For an element next to the pivot, the weight of its variables that are not. */
  private readonly outside: Int32Array;
  private readonly hash: Int32Array;
  private readonly firstWithHash: Int32Array;
  private readonly nextWithHash: Int32Array;
  private readonly listedBy: Int32Array;
  private comparisons = 0;
  /** The weight of a variable's neighbours in its latest element. */
  private readonly joined: Int32Array;

  constructor(
    { rows, rowStart, columnIndex, vertexWeight }: WeightedGraph,
    private readonly stage: Int32Array,
  ) {
    const array = (): Int32Array => new Int32Array(rows);
    this.order = array();
    this.remainingWeight = this.totalWeight = vertexWeight.reduce((a, b) => a + b, 0);
    this.listsEnd = rowStart[rows];
    this.lists = new Int32Array(2 * this.listsEnd + rows);
    this.lists.set(columnIndex);
    this.start = rowStart.slice(0, rows);
    this.length = array();
    this.elementCount = array();
    this.weight = vertexWeight.slice();
    this.degree = array();
    this.nextMerged = array();
    this.seenBy = array().fill(-1);
    this.outside = array();
    this.hash = array();
    this.firstWithHash = array().fill(-1);
    this.nextWithHash = array();
    this.listedBy = array();
    this.joined = array();
    for (let v = 0; v < rows; v++) {
      this.nextMerged[v] = v;
      this.length[v] = rowStart[v + 1] - rowStart[v];
      for (let k = rowStart[v]; k < rowStart[v + 1]; k++) this.degree[v] += vertexWeight[columnIndex[k]];
    }
  }

  isVariable(v: number): boolean {
    return this.weight[v] > 0;
  }

  /**
   * From 0 to twice the total weight, rising with the fill per unknown that eliminating v would cause: the pairs of
   * its neighbours, less those that its latest element has joined already.
   */
  score(v: number): number {
    const [all, joined] = [this.degree[v], this.joined[v]];
    return Math.floor(2 * Math.sqrt(Math.max(0, all * (all - 1) - joined * (joined - 1)) / this.weight[v]));
  }

  /** Turns a variable into an element. Returns the variables that were next to it; some may be variables no longer. */
  eliminate(pivot: number): Int32Array {
    const { weight, degree } = this;
    this.emit(pivot);
    const neighbors = this.formElement(pivot);
    this.measureElements(pivot, neighbors);
    for (let k = 0; k < neighbors.length; k++) this.prune(neighbors[k], pivot);
    for (let k = 0; k < neighbors.length; k++) if (weight[neighbors[k]] > 0) this.mergeEquals(this.hash[neighbors[k]]);
    let size = 0;
    for (let k = 0; k < neighbors.length; k++) size += weight[neighbors[k]];
    degree[pivot] = size;
    for (let k = 0; k < neighbors.length; k++) {
      const v = neighbors[k];
      degree[v] = Math.min(degree[v] + size, this.remainingWeight) - weight[v];
      this.joined[v] = size - weight[v];
    }
    return neighbors;
  }

  private emit(variable: number): void {
    let v = variable;
    do this.order[this.ordered++] = v;
    while ((v = this.nextMerged[v]) !== variable);
    this.remainingWeight -= this.weight[variable];
    this.weight[variable] = 0;
  }

  /** The union of the pivot's variables and of its elements, which it absorbs. */
  private formElement(pivot: number): Int32Array {
    const { start, length, weight, seenBy } = this;
    if (this.listsEnd + weight.length > this.lists.length) {
      const larger = new Int32Array(2 * this.lists.length);
      larger.set(this.lists);
      this.lists = larger;
    }
    const { lists } = this;
    const first = this.listsEnd;
    let end = first;
    const elementsEnd = start[pivot] + this.elementCount[pivot];
    for (let k = start[pivot]; k <= elementsEnd; k++) {
      const owner = k < elementsEnd ? lists[k] : pivot;
      for (let q = owner === pivot ? k : start[owner], last = start[owner] + length[owner]; q < last; q++) {
        const v = lists[q];
        if (weight[v] === 0 || seenBy[v] === pivot) continue;
        seenBy[v] = pivot;
        lists[end++] = v;
      }
      this.degree[owner] = 0;
    }
    start[pivot] = first;
    length[pivot] = end - first;
    this.listsEnd = end;
    return lists.subarray(first, end);
  }

  private measureElements(pivot: number, neighbors: Int32Array): void {
    const { lists, start, elementCount, seenBy, outside, degree } = this;
    for (let n = 0; n < neighbors.length; n++) {
      const v = neighbors[n];
      for (let k = start[v], end = k + elementCount[v], weight = this.weight[v]; k < end; k++) {
        const element = lists[k];
        outside[element] = (seenBy[element] === pivot ? outside[element] : degree[element]) - weight;
        seenBy[element] = pivot;
      }
    }
  }

  /** Drops from v's list what the new element covers, adds that element, and bounds v's degree outside it. */
  private prune(v: number, pivot: number): void {
    const { lists, weight, outside, seenBy } = this;
    const first = this.start[v];
    const elementsEnd = first + this.elementCount[v];
    let end = first;
    let degree = 0;
    let hash = 0;
    for (let k = first; k < elementsEnd; k++) {
      const element = lists[k];
      if (outside[element] <= 0) continue;
      degree += outside[element];
      hash = (hash + (lists[end++] = element)) | 0;
    }
    const firstVariable = end;
    for (let k = elementsEnd, last = first + this.length[v]; k < last; k++) {
      const other = lists[k];
      if (weight[other] === 0 || seenBy[other] === pivot) continue;
      degree += weight[other];
      hash = (hash + (lists[end++] = other)) | 0;
    }
    if (degree === 0 && this.stage[v] === this.stage[pivot]) return this.emit(v);
    // There is room: the list has lost the pivot, or an element that the pivot absorbed.
    lists[end++] = lists[firstVariable];
    lists[firstVariable] = pivot;
    this.elementCount[v] = firstVariable + 1 - first;
    this.length[v] = end - first;
    this.degree[v] = Math.min(this.degree[v], degree);
    const bucket = (this.hash[v] = (hash >>> 0) % weight.length);
    this.nextWithHash[v] = this.firstWithHash[bucket];
    this.firstWithHash[bucket] = v;
  }

  private mergeEquals(bucket: number): void {
    const { lists, start, length, weight, nextWithHash, nextMerged, listedBy, stage } = this;
    for (let v = this.firstWithHash[bucket]; v >= 0 && nextWithHash[v] >= 0; v = nextWithHash[v]) {
      if (weight[v] === 0) continue;
      const mark = ++this.comparisons;
      for (let k = start[v]; k < start[v] + length[v]; k++) listedBy[lists[k]] = mark;
      for (let other = nextWithHash[v]; other >= 0; other = nextWithHash[other]) {
        let equal = weight[other] > 0 && length[other] === length[v] && stage[other] === stage[v];
        for (let k = start[other]; equal && k < start[other] + length[other]; k++) equal = listedBy[lists[k]] === mark;
        if (!equal) continue;
        weight[v] += weight[other];
        weight[other] = 0;
        const afterV = nextMerged[v];
        nextMerged[v] = nextMerged[other];
        nextMerged[other] = afterV;
      }
    }
    this.firstWithHash[bucket] = -1;
  }
}
