import * as three from 'three';
import { projection } from './camera.js';
import { light, MISSING, MISSING_GREY, PALETTE_SIZE, type Coloring } from './coloring.js';
import type { Model } from './model.js';
import type { Painter } from './painter.js';

const vertexShader = `
  uniform mat4 projection;
  attribute float level;
  centroid out float pointLevel;
  centroid out vec3 pointNormal;
  void main() {
    pointLevel = level;
    pointNormal = normal;
    gl_Position = projection * vec4(position, 1.0);
  }`;

// The level is interpolated, not the colour, so that every colour in the picture is on the bar.
const fragmentShader = `
  uniform sampler2D palette;
  uniform vec3 light;
  centroid in float pointLevel;
  centroid in vec3 pointNormal;
  void main() {
    vec3 color = texture2D(palette, vec2(pointLevel, 0.5)).rgb;
    if (pointLevel < float(${MISSING})) color = vec3(${MISSING_GREY / 255});
    gl_FragColor = vec4(color * mix(${light.ambient}, 1.0, abs(dot(pointNormal, light))), 1.0);
  }`;

/** Browsers allow a page few WebGL contexts, so all pictures are painted in this one and copied out. */
let shared: three.WebGLRenderer | null | undefined;

function sharedRenderer(): three.WebGLRenderer | null {
  if (shared !== undefined) return shared;
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgl2', { antialias: true });
  return (shared = context && new three.WebGLRenderer({ canvas, context, alpha: true }));
}

let accelerated: boolean | undefined;

/** Whether WebGL runs on a graphics card. A browser's emulation of one is slower than painting in JavaScript. */
export function hasGraphicsCard(): boolean {
  if (accelerated !== undefined) return accelerated;
  const context = document.createElement('canvas').getContext('webgl2', { failIfMajorPerformanceCaveat: true });
  const names = context?.getExtension('WEBGL_debug_renderer_info');
  const name = names ? String(context?.getParameter(names.UNMASKED_RENDERER_WEBGL)) : '';
  return (accelerated = context !== null && !/swiftshader|llvmpipe|software/i.test(name));
}

/** A painter for a 3D model, if the browser has WebGL. It hands over to `fallback` while the context is lost. */
export function webglPainter({ positions, normals }: Model, fallback: Painter): Painter | undefined {
  const renderer = normals && sharedRenderer();
  if (!renderer) return undefined;
  const level = new three.BufferAttribute(new Float32Array(positions.length / 3), 1);
  const geometry = new three.BufferGeometry()
    .setAttribute('position', new three.BufferAttribute(positions, 3))
    .setAttribute('normal', new three.BufferAttribute(normals, 3))
    .setAttribute('level', level);
  const colors = new Uint8Array(4 * PALETTE_SIZE);
  const uniforms = {
    projection: { value: new three.Matrix4() },
    light: { value: new three.Vector3() },
    palette: { value: new three.DataTexture(colors, PALETTE_SIZE, 1) },
  };
  const material = new three.ShaderMaterial({ vertexShader, fragmentShader, uniforms, side: three.DoubleSide });
  const mesh = Object.assign(new three.Mesh(geometry, material), { frustumCulled: false });
  const eye = new three.OrthographicCamera();
  let loaded: Coloring | undefined;
  return {
    paint(context, coloring, camera) {
      if (renderer.getContext().isContextLost()) return fallback.paint(context, coloring, camera);
      const { width, height } = context.canvas;
      if (coloring !== loaded) {
        loaded = coloring;
        colors.set(coloring.palette);
        level.set(coloring.levels).needsUpdate = uniforms.palette.value.needsUpdate = true;
      }
      uniforms.projection.value = projection(camera, width, height);
      uniforms.light.value.copy(light.direction).applyQuaternion(camera.rotation.clone().invert());
      if (renderer.domElement.width !== width || renderer.domElement.height !== height) {
        renderer.setSize(width, height, false);
      }
      renderer.render(mesh, eye);
      context.drawImage(renderer.domElement, 0, 0);
    },
    dispose: () => [geometry, material, uniforms.palette.value].forEach((resource) => resource.dispose()),
  };
}
