// The energy model at one point: damage over time, and how the weak scales yield.
import { fill, h } from '../base/dom.js';
import { number } from '../base/format.js';
import { caption, card, select } from '../base/widgets.js';
import { lineChart } from '../plot/chart.js';

/**
 * @param {import('../plot/chart.js').Axis} x
 * @param {JsonMap} steps
 */
function scalesCard(x, { scales, yield_limit: limits }) {
  const body = h('div', { class: 'contents' });
  const chooser = select(scales.map((/** @type {JsonMap} */ { rho }) => [String(rho), `ρ = ${number(rho, 3)}`]), String(scales.at(-2).rho),
    { 'aria-label': 'Scale', onchange: show });

  function show() {
    const { rho, trial, returned } = scales[chooser.selectedIndex];
    fill(body, lineChart(x, 'Stress at this scale',
      [['After yielding', returned], ['Trial', trial], ['Its yield limit', limits.map((/** @type {number} */ limit) => rho * limit)]]));
  }

  show();
  return card(['A weak scale', chooser], body, caption('It dissipates energy while the trial stress is over its limit.'));
}

/** @param {JsonMap} detail */
export function energyCards({ steps, long_term: later, result }) {
  const x = { title: steps.time ? 'Time' : 'Passes', values: steps.time ?? steps.passes };
  return [
    card('Damage over the life',
      lineChart({ title: 'Passes', values: [...steps.passes, ...later.passes], pad: 0.02 }, 'Damage D', [['Damage', [...steps.damage, ...later.damage]]]),
      caption(result.life === null ? 'The damage stops growing: the life is infinite.' : `The crack starts at D = 1, after ${number(result.life, 4, true)} passes.`)),
    card('Dissipated energy', lineChart(x, 'Energy so far', [['Energy', steps.energy]]),
      caption('The first passes, until two in a row agree.', steps.thinned && ' Not every step is drawn.')),
    scalesCard(x, steps),
  ];
}
