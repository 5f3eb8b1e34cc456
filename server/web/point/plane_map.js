// Every plane through a point, as a disc: the upper half of the sphere of normals, seen from +z,
// with the angle from z as the radius.
import { h, svg } from '../base/dom.js';
import { vector } from '../base/fields.js';
import { beyondNoise, label } from '../base/format.js';
import { caption } from '../base/widgets.js';
import { colourAt, legend } from '../plot/colour.js';
import { extent, padded } from '../plot/scale.js';

const PIXELS = 360;

/**
 * @param {number[][]} values By ring, from the pole to the equator, and then by spoke.
 * @param {[number, number]} domain
 */
function disc(values, [low, high]) {
  const canvas = h('canvas', { width: PIXELS, height: PIXELS }), image = new ImageData(PIXELS, PIXELS);
  const rings = values.length - 1, spokes = values[0].length;
  /** @type {(row: number[], place: number) => number} */
  const along = (row, place) => row[Math.floor(place) % spokes] * (1 - place % 1) + row[Math.ceil(place) % spokes] * (place % 1);
  for (let pixel = 0; pixel < PIXELS ** 2; pixel++) {
    const x = (2 * (pixel % PIXELS) + 1) / PIXELS - 1, y = 1 - (2 * Math.floor(pixel / PIXELS) + 1) / PIXELS;
    const ring = Math.min(1, Math.hypot(x, y)) * rings, spoke = (Math.atan2(y, x) / (2 * Math.PI) + 1) * spokes;
    const value = along(values[Math.floor(ring)], spoke) * (1 - ring % 1) + along(values[Math.ceil(ring)], spoke) * (ring % 1);
    image.data.set(colourAt((value - low) / (high - low)), 4 * pixel);
    image.data[4 * pixel + 3] = 255;
  }
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

/**
 * @param {number[]} normal
 * @param {number} rank
 */
function planeMark(normal, rank) {
  const [x, y, z] = normal.map((part) => (normal[2] < 0 ? -part : part));
  const radius = 100 * Math.acos(Math.min(1, z)) / (Math.PI / 2), azimuth = Math.atan2(y, x);
  // A plane on the rim is also on the opposite side.
  return (radius > 99.5 ? [radius, -radius] : [radius]).map((reach) =>
    svg('g', { class: `plane plane${rank}`, transform: `translate(${reach * Math.cos(azimuth)} ${-reach * Math.sin(azimuth)})` },
      svg('title', {}, `Plane ${rank}: ${vector(normal)}`), svg('circle', { r: 7.5 }), svg('text', { y: 3.4 }, rank)));
}

/**
 * @param {{quantity: string, values: number[][]}} map
 * @param {JsonMap[]} planes
 */
export function planeMap({ quantity, values }, planes) {
  const [low, high] = extent(values.flat()), domain = padded([beyondNoise(low, high), high], 0);
  const overlay = svg('svg', { viewBox: '-125 -125 250 250', role: 'img', 'aria-label': `${label(quantity)} on every plane` },
    [30, 60].map((degrees) => svg('circle', { class: 'ring', r: degrees / 0.9 })),
    svg('path', { class: 'ring', d: 'M-100 0H100M0 -100V100' }), svg('circle', { class: 'frame', r: 100 }),
    svg('text', { x: 116, y: 3 }, 'x'), svg('text', { y: -112 }, 'y'),
    planes.map(({ normal }, i) => planeMark(normal, i + 1)).reverse());
  return [h('div', { class: 'disc' }, disc(values, domain), overlay), legend(label(quantity), { domain }),
    caption('Each spot is a plane’s normal: z in the middle, rings every 30°. ',
      `The critical plane, 1, has the normal ${vector(planes[0].normal)}.`)];
}
