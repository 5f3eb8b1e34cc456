// Draws a surface with WebGL 2. Severity is interpolated, and only then coloured, so that every
// colour on the part is one of the legend's.
import { STOPS } from '../plot/colour.js';
import { coarseTriangles } from './coarse.js';

/** The colours of points that are off the scale: safe for ever, and without a value. */
export const HARMLESS = [164, 180, 198], UNKNOWN = [96, 100, 106];

const LARGE = 100000;
const colour = (/** @type {number[]} */ parts) => `vec3(${parts.join()}) / 255.`;

const VERTEX = `#version 300 es
uniform mat3 axes;
uniform vec3 centre, size;
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 paint;
out vec3 seen;
centroid out vec3 mixed;
void main() {
  seen = (position - centre) * axes;
  mixed = paint;
  gl_Position = vec4(seen * size, 1);
  gl_PointSize = 5.;
}`;

const FRAGMENT = `#version 300 es
precision highp float;
uniform bool isLit;
in vec3 seen;
centroid in vec3 mixed;
out vec4 pixel;
const vec3 stops[] = vec3[](${STOPS.map(colour).join()});
void main() {
  float place = clamp(mixed.x, 0., 1.) * ${STOPS.length - 1}.;
  vec3 tint = stops[0];
  for (int k = 1; k < ${STOPS.length}; k++)
    tint = mix(tint, stops[k], clamp(place - float(k - 1), 0., 1.));
  tint = mixed.z > .5 ? ${colour(UNKNOWN)} : mixed.y > .5 ? ${colour(HARMLESS)} : tint;
  vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
  pixel = vec4(tint * (isLit ? .72 + .29 * abs(dot(normal, vec3(-.3, .5, .81))) : 1.), 1);
}`;

/** @param {WebGL2RenderingContext} gl */
function makeProgram(gl) {
  const program = gl.createProgram();
  for (const [kind, source] of /** @type {[number, string][]} */ ([[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]])) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS))
    throw new Error(`This browser cannot draw the mesh. ${gl.getProgramInfoLog(program)}`);
  gl.useProgram(program);
  return program;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Surface} surface
 */
export function makeRenderer(canvas, surface) {
  const isLarge = surface.triangles.length / 3 > LARGE;
  const context = canvas.getContext('webgl2', { antialias: !isLarge });
  if (!context) throw new Error('The mesh needs WebGL 2, which this browser has turned off. The table and the plots work without it.');
  const gl = context, program = makeProgram(gl), uniform = (/** @type {string} */ name) => gl.getUniformLocation(program, name);

  /** @type {(target: number, data: Float32Array | Uint32Array, buffer?: WebGLBuffer) => WebGLBuffer} */
  const store = (target, data, buffer = gl.createBuffer()) => {
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, data, gl.STATIC_DRAW);
    return buffer;
  };
  const [, paints] = [surface.positions, new Float32Array(surface.positions.length)].map((data, location) => {
    const buffer = store(gl.ARRAY_BUFFER, data);
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 0, 0);
    return buffer;
  });
  const [triangles, lines, coarse] = [surface.triangles, surface.lines, isLarge ? coarseTriangles(surface) : new Uint32Array()]
    .map((data) => ({ buffer: store(gl.ELEMENT_ARRAY_BUFFER, data), count: data.length }));
  gl.enable(gl.DEPTH_TEST);

  /** @type {(mode: number, part: typeof lines) => void} */
  const drawPart = (mode, { buffer, count }) => {
    gl.uniform1i(uniform('isLit'), Number(mode === gl.TRIANGLES));
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer);
    gl.drawElements(mode, count, gl.UNSIGNED_INT, 0);
  };

  return {
    /** @param {Float32Array} paint For each vertex: its severity, 1 if it is harmless, 1 if it is unknown. */
    setPaint: (paint) => store(gl.ARRAY_BUFFER, paint, paints),
    /**
     * @param {import('./camera.js').Camera} camera
     * @param {boolean} isRough
     */
    draw({ axes, centre, zoom, width, height }, isRough) {
      const [across, down] = [width, height].map((side) => Math.round(side * devicePixelRatio));
      if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
      gl.viewport(0, 0, across, down);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.uniformMatrix3fv(uniform('axes'), false, axes.flat());
      gl.uniform3fv(uniform('centre'), centre);
      gl.uniform3f(uniform('size'), 2 * zoom / width, 2 * zoom / height, -1 / (1.1 + Math.hypot(...centre)));
      drawPart(gl.TRIANGLES, isRough && isLarge ? coarse : triangles);
      drawPart(gl.LINES, lines);
      if (!triangles.count) gl.drawArrays(gl.POINTS, 0, surface.rows.length);
    },
    release: () => gl.getExtension('WEBGL_lose_context')?.loseContext(),
  };
}
