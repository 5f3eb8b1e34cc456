// What happens on one plane: the path of the shear vector, and the values over time.
import { fill, h, svg } from '../base/dom.js';
import { label, number } from '../base/format.js';
import { caption, card, select } from '../base/widgets.js';
import { chart, dot, line, lineChart } from '../plot/chart.js';
import { extent } from '../plot/scale.js';

/** @param {JsonMap} path */
export function timeAxis({ time, instant }) {
  return { title: time ? 'Time' : 'Instant, from 0', values: time ?? instant };
}

/** @param {JsonMap} path */
export function thinningRemark({ thinned }) {
  return thinned && caption('The history is long, so only the highest and lowest of each stretch are drawn.');
}

/**
 * @param {JsonMap} path
 * @param {string} subject Such as "stress".
 * @param {JsonMap} [circle] Round the path of one cycle.
 * @param {number[]} [axis] On which a longer path is projected.
 */
export function shearPath({ u, v, instant }, subject, circle, axis) {
  const reach = (/** @type {number} */ centre) => (circle ? [centre - circle.radius, centre + circle.radius] : []);
  const closed = (/** @type {number[]} */ values) => (circle ? [...values, values[0]] : values);
  const [middle, size] = [(/** @type {number[]} */ [low, high]) => (low + high) / 2, (/** @type {number[]} */ [low, high]) => high - low]
    .map((measure) => [u, v].map((values) => measure(extent(values))));
  const axisEnds = (/** @type {number} */ k) => [-2, 2].map((side) => middle[k] + side * Math.hypot(...size) * (axis?.[k] ?? 0));
  const name = `Shear ${subject.replace('_', ' ')}`;
  return chart({
    isSquare: true,
    x: { title: `${name} along u`, values: [...u, ...reach(circle?.u)] },
    y: { title: `${name} along v`, values: [...v, ...reach(circle?.v)] },
    marks: (x, y) => [
      circle && svg('circle', { class: 'enclosing', cx: x(circle.u), cy: y(circle.v), r: x(circle.radius) - x(0) }),
      axis && line(axisEnds(0).map(x), axisEnds(1).map(y), 'guide'),
      line(closed(u).map(x), closed(v).map(y)),
      circle && [dot(x(circle.u), y(circle.v), 'The centre', 3, 'ring'),
        circle.instants.map((/** @type {number} */ at) => instant.indexOf(at)).filter((/** @type {number} */ i) => i >= 0)
          .map((/** @type {number} */ i) => dot(x(u[i]), y(v[i]), `Instant ${instant[i]}`))],
    ],
  });
}

/** The cards of a periodic history, on either of its two planes.
 * @param {JsonMap[]} planes
 */
export function planeCards(planes) {
  const [shear, overTime] = [0, 1].map(() => h('div', { class: 'contents' }));
  const chooser = select(planes.map((_, i) => [String(i), `Plane ${i + 1}`]), '0', { 'aria-label': 'Plane', onchange: show });

  function show() {
    const { path, path_of: subject, circle } = planes[chooser.selectedIndex];
    fill(shear, shearPath(path, subject, circle),
      caption(`The smallest circle round the path has the radius ${number(circle.radius)}. The dots are the instants that fix it.`));
    fill(overTime, lineChart(timeAxis(path), `${label(subject)} on plane ${chooser.selectedIndex + 1}`,
      [['Normal', path.normal], ['Shear along u', path.u], ['Shear along v', path.v]]), thinningRemark(path));
  }

  show();
  return [card(['Shear path', chooser], shear), card('Through the cycle', overTime)];
}
