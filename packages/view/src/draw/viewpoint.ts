import type { Camera } from './camera.js';
import type { Steer } from './controls.js';

/** A camera, and the painting that follows it: quick drafts while things move, and a final picture once they rest. */
export class Viewpoint {
  private frame = 0;
  private rest?: ReturnType<typeof setTimeout>;

  constructor(
    public camera: Camera,
    private readonly paint: (camera: Camera, draft: boolean) => void,
  ) {}

  readonly steer: Steer = (change) => {
    this.camera = change(this.camera);
    this.cancel();
    this.frame = requestAnimationFrame(() => this.draftNow(200));
  };

  paintNow(): void {
    this.cancel();
    this.paint(this.camera, false);
  }

  /** The final picture follows if nothing else happens for so many milliseconds. */
  draftNow(rest: number): void {
    this.cancel();
    this.paint(this.camera, true);
    this.rest = setTimeout(() => this.paintNow(), rest);
  }

  cancel(): void {
    cancelAnimationFrame(this.frame);
    clearTimeout(this.rest);
  }
}
