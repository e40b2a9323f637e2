import { curl, Field, functionSpace, NodalAverage, type FunctionSpace } from '@oseen/fem';

/** Vorticity and helicity at the nodes of a velocity's space, compiled once. */
export class Vortices implements Disposable {
  private readonly velocity: Field;
  private readonly average: NodalAverage;

  constructor(space: FunctionSpace) {
    this.velocity = new Field(space);
    const target = space.mesh.dimension === 3 ? space : functionSpace(space.mesh, space.element);
    this.average = new NodalAverage(target, curl(this.velocity));
  }

  /** curl u, which is a scalar in 2D, and u . curl u, which is zero there. */
  evaluate(velocity: Float64Array): { vorticity: Float64Array; helicity: Float64Array } {
    const { nodeCount, components } = this.velocity.space;
    this.velocity.values = velocity;
    const vorticity = this.average.evaluate();
    const helicity = new Float64Array(nodeCount);
    if (components === 3) vorticity.forEach((value, i) => (helicity[Math.floor(i / 3)] += value * velocity[i]));
    return { vorticity, helicity };
  }

  [Symbol.dispose](): void {
    this.average[Symbol.dispose]();
  }
}
