import { Vector3, type Matrix4 } from 'three';
import { pixelProjection, type Camera } from './camera.js';
import type { Model } from './model.js';

/** What is seen at each pixel of a picture, row by row. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  /** The first corner of the nearest triangle, or -1. */
  readonly corners: Int32Array;
  /** The weights of that triangle's second and third corner. */
  readonly weights: Float32Array;
  readonly depths: Float32Array;
}

/** Finds the nearest triangle at the centre of each pixel, with a depth buffer. */
export function rasterize(positions: Float32Array, toPixels: Matrix4, width: number, height: number): Raster {
  const corners = new Int32Array(width * height).fill(-1);
  const weights = new Float32Array(2 * width * height);
  const depths = new Float32Array(width * height).fill(Infinity);
  const [a, b, c] = [new Vector3(), new Vector3(), new Vector3()];
  // A pixel exactly on an edge must not fall between the two triangles.
  const overlap = 1e-6;
  for (let corner = 0; 3 * corner < positions.length; corner += 3) {
    a.fromArray(positions, 3 * corner).applyMatrix4(toPixels);
    b.fromArray(positions, 3 * corner + 3).applyMatrix4(toPixels);
    c.fromArray(positions, 3 * corner + 6).applyMatrix4(toPixels);
    const left = Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x) - 0.5));
    const right = Math.min(width - 1, Math.max(a.x, b.x, c.x) - 0.5);
    const top = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y) - 0.5));
    const bottom = Math.min(height - 1, Math.max(a.y, b.y, c.y) - 0.5);
    const area = b.sub(a).x * c.sub(a).y - b.y * c.x;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const x = column + 0.5 - a.x;
        const y = row + 0.5 - a.y;
        const s = (x * c.y - y * c.x) / area;
        const t = (y * b.x - x * b.y) / area;
        const pixel = row * width + column;
        const depth = a.z + s * b.z + t * c.z;
        if (!(s >= -overlap && t >= -overlap && s + t <= 1 + overlap && depth < depths[pixel])) continue;
        depths[pixel] = depth;
        corners[pixel] = corner;
        weights[2 * pixel] = s;
        weights[2 * pixel + 1] = t;
      }
    }
  }
  return { width, height, corners, weights, depths };
}

/** Fields change far more often than viewpoints, and a picture needs two sizes at most. */
let recent: { readonly model: Model; readonly camera: Camera; readonly raster: Raster }[] = [];

export function rasterOf(model: Model, camera: Camera, width: number, height: number): Raster {
  recent = recent.filter((entry) => entry.model === model && entry.camera === camera);
  const known = recent.find(({ raster }) => raster.width === width && raster.height === height);
  if (known) return known.raster;
  const raster = rasterize(model.positions, pixelProjection(camera, width, height), width, height);
  recent = [{ model, camera, raster }, ...recent.slice(0, 1)];
  return raster;
}

/** Interpolates values at corners to a pixel. It is NaN off the surface. */
export function valueAtPixel({ corners, weights }: Raster, atCorners: Float32Array, pixel: number): number {
  const corner = corners[pixel];
  if (corner < 0) return NaN;
  const s = weights[2 * pixel];
  const t = weights[2 * pixel + 1];
  return (1 - s - t) * atCorners[corner] + s * atCorners[corner + 1] + t * atCorners[corner + 2];
}

export function interpolate(raster: Raster, atCorners: Float32Array): Float32Array {
  const values = new Float32Array(raster.corners.length);
  for (let pixel = 0; pixel < values.length; pixel++) values[pixel] = valueAtPixel(raster, atCorners, pixel);
  return values;
}
