// A job that has succeeded. The mesh, the table and the plots all show one chosen point.
import { download, get, latestOnly, route } from '../base/api.js';
import { h } from '../base/dom.js';
import { label } from '../base/format.js';
import { button, fillLater } from '../base/widgets.js';
import { pointView } from '../point/point.js';
import { hotSpots } from './hot_spots.js';
import { summaryTiles, warnings } from './summary.js';
import { surfaceCard } from './surface.js';

/**
 * What the parts of the page share.
 * @typedef {object} Result
 * @property {Job} job
 * @property {JsonMap} worst
 * @property {JsonMap} analysis
 * @property {string} unit What a life is counted in.
 * @property {(id: PointId) => void} choose
 * @property {AbortSignal} signal
 */

/**
 * @param {Job} job
 * @param {string[]} formats
 */
function downloadButtons(job, formats) {
  const stem = (job.name ?? '').replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || job.id;
  return h('div', { class: 'joined', role: 'group', 'aria-label': 'Download the result' }, formats.map((format) =>
    button(`↓ ${format.toUpperCase()}`, () => download(route`v1/jobs/${job.id}/result?format=${format}`, `${stem}.${format}`),
      { title: `Download every point as .${format}` })));
}

/**
 * @param {Job} job
 * @param {string | null} wanted The point that the address names.
 * @param {AbortSignal} signal
 */
export async function resultView(job, wanted, signal) {
  const [{ analysis, events }, dataset] = await Promise.all([
    get(route`v1/jobs/${job.id}/request`, signal), job.dataset && get(route`v1/datasets/${job.dataset}`, signal)]);
  const unit = events ? 'duty cycles' : job.method === 'periodic' ? 'cycles' : 'passes of the history';
  /** @type {Result} */
  const result = { job, worst: job.summary?.worst, analysis, unit, choose, signal };
  const table = hotSpots(result), surface = dataset?.mesh && surfaceCard(result);
  const detail = h('section', { class: 'stack point' }), nextSignal = latestOnly(signal);

  /** @param {PointId} id */
  function show(id) {
    table.mark(id);
    surface?.mark(id);
    fillLater(detail, () => pointView(result, id, nextSignal()));
  }

  /** @param {PointId} id */
  function choose(id) {
    history.replaceState(null, '', route`#/jobs/${job.id}?point=${id}`);
    show(id);
  }

  show(wanted ?? result.worst.id);
  return {
    method: [job.method, analysis.criterion ?? analysis.law, analysis.mean_stress].filter((name) => name && name !== 'none').map(label).join(' · ').replace(' curve', ''),
    downloads: downloadButtons(job, surface ? ['csv', 'npy', 'vtu'] : ['csv', 'npy']),
    content: [warnings(result), summaryTiles(result), h('div', { class: surface && 'beside' }, surface?.node, table.node), detail],
  };
}
