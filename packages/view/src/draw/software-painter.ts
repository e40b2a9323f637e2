import { Vector3 } from 'three';
import { pixelProjection } from './camera.js';
import { light, MISSING, MISSING_GREY, PALETTE_SIZE } from './coloring.js';
import type { Model } from './model.js';
import type { Painter } from './painter.js';
import { interpolate, rasterize } from './raster.js';

/** Paints without WebGL: all 2D models, and 3D ones where the browser has none. */
export const softwarePainter = ({ positions, normals }: Model): Painter => ({
  paint(context, { levels, palette }, camera) {
    const { width, height } = context.canvas;
    const raster = rasterize(positions, pixelProjection(camera, width, height), width, height);
    const [normal, direction] = [
      new Vector3(),
      light.direction.clone().applyQuaternion(camera.rotation.clone().invert()),
    ];
    const cosines = normals && interpolate(raster, (corner) => normal.fromArray(normals, 3 * corner).dot(direction));
    const image = new ImageData(width, height);
    const { data } = image;
    interpolate(raster, (corner) => levels[corner]).forEach((level, pixel) => {
      if (Number.isNaN(level)) return;
      const brightness = cosines ? light.ambient + (1 - light.ambient) * Math.abs(cosines[pixel]) : 1;
      const entry = 4 * Math.max(0, Math.min(PALETTE_SIZE - 1, Math.floor(level * PALETTE_SIZE)));
      for (let k = 0; k < 3; k++)
        data[4 * pixel + k] = brightness * (level < MISSING ? MISSING_GREY : palette[entry + k]);
      data[4 * pixel + 3] = 255;
    });
    context.putImageData(image, 0, 0);
  },
  dispose: () => undefined,
});
