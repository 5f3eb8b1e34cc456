// Two axes, and marks between them. A chart is drawn at its real width, so its text keeps its size.
import { fill, h, svg, whenSized } from '../base/dom.js';
import { extent, padded, scale, ticks } from './scale.js';

/** @typedef {(value: number) => number} Scale */
/** @typedef {{title: string, values: number[], isLog?: boolean, pad?: number}} Axis */

/**
 * Widens one domain, so that a circle looks like one.
 * @param {[number, number][]} domains
 * @param {number[]} lengths
 * @returns {[number, number][]}
 */
function toSameScale(domains, lengths) {
  const rate = Math.max(...domains.map(([low, high], k) => (high - low) / lengths[k]));
  return domains.map(([low, high], k) => [(low + high - rate * lengths[k]) / 2, (low + high + rate * lengths[k]) / 2]);
}

/**
 * @param {object} options
 * @param {Axis} options.x
 * @param {Axis} options.y
 * @param {(x: Scale, y: Scale) => Child} options.marks
 * @param {[string, string][]} [options.keys] The class and the name of each series.
 * @param {boolean} [options.isSquare]
 * @param {number} [options.height]
 */
export function chart({ x, y, marks, keys, isSquare, height = 300 }) {
  const frame = h('div', { class: 'chart' });
  frame.style.height = `${height}px`;
  whenSized(frame, (width) => {
    const right = width - 16, top = 8, bottom = height - 40, rows = Math.floor((bottom - top) / 32);
    let domains = [x, y].map(({ values, isLog, pad = 0.05 }) => padded(extent(values, isLog), pad, isLog));
    const left = Math.max(66, ...ticks(domains[1], rows, y.isLog).map(({ text }) => 26 + 7.5 * text.length));
    if (isSquare) domains = toSameScale(domains, [right - left, bottom - top]);
    const across = scale(domains[0], [left, right], x.isLog), up = scale(domains[1], [bottom, top], y.isLog);
    const box = { x: left, y: top, width: right - left, height: bottom - top };
    fill(frame, svg('svg', { width, height, role: 'img', 'aria-label': `${y.title} against ${x.title}` },
      ticks(domains[0], Math.max(3, Math.floor(box.width / 52)), x.isLog).map(({ value, text }) => [
        svg('path', { class: 'grid', d: `M${across(value)} ${top}V${bottom}` }),
        svg('text', { x: across(value), y: bottom + 16, 'text-anchor': 'middle' }, text)]),
      ticks(domains[1], rows, y.isLog).map(({ value, text }) => [
        svg('path', { class: 'grid', d: `M${left} ${up(value)}H${right}` }),
        svg('text', { x: left - 6, y: up(value) + 4, 'text-anchor': 'end' }, text)]),
      svg('rect', { class: 'frame', ...box }),
      svg('text', { class: 'title', x: (left + right) / 2, y: height - 5, 'text-anchor': 'middle' }, x.title),
      svg('text', { class: 'title', transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)`, 'text-anchor': 'middle' }, y.title),
      svg('svg', { ...box, viewBox: Object.values(box).join(' ') }, marks(across, up))));
  });
  return h('figure', {}, frame, keys && h('figcaption', { class: 'keys' }, keys.map(([kind, name]) =>
    h('span', {}, svg('svg', { width: 22, height: 8 }, svg('path', { class: `line ${kind}`, d: 'M0 4H22' })), name))));
}

/**
 * @param {number[]} xs
 * @param {number[]} ys
 * @param {string} kind
 */
export function line(xs, ys, kind = 'first') {
  const points = xs.flatMap((x, i) => (Number.isFinite(x + ys[i]) ? `${x.toFixed(1)},${ys[i].toFixed(1)}` : []));
  return svg('polyline', { class: `line ${kind}${xs.length > 300 ? ' dense' : ''}`, points: points.join(' ') });
}

/**
 * @param {number} x
 * @param {number} y
 * @param {string} tip
 * @param {number} radius
 * @param {string} kind
 */
export function dot(x, y, tip, radius = 5, kind = 'hot') {
  return svg('circle', { class: `dot ${kind}`, cx: x, cy: y, r: radius }, svg('title', {}, tip));
}

/**
 * Series over one x. Each has its own dashes as well as its own colour.
 * @param {Axis} x
 * @param {string} title
 * @param {[string, number[]][]} series
 */
export function lineChart(x, title, series) {
  const kinds = ['first', 'second', 'third'];
  return chart({
    x: { pad: 0, ...x },
    y: { title, values: series.flatMap(([, values]) => values) },
    marks: (across, up) => series.map(([, values], k) => line(x.values.map(across), values.map(up), kinds[k])),
    keys: series.length > 1 ? series.map(([name], k) => [kinds[k], name]) : undefined,
  });
}
