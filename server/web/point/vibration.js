// How strongly one point may vibrate: its place on Haigh's diagram, and each mode's part.
import { number } from '../base/format.js';
import { caption, card, table } from '../base/widgets.js';
import { chart, dot, line } from '../plot/chart.js';
import { shareBar } from './cycles.js';

/**
 * @param {JsonMap} detail
 * @param {string} rule
 */
function haighDiagram(detail, rule) {
  const { endurance_limit: limit, ultimate_strength: strength, static_von_mises: mean, weighted_von_mises: amplitude } = detail;
  const fractions = Array.from({ length: 41 }, (_, i) => i / 40), allowed = limit * Math.max(0, detail.mean_stress_factor);
  const means = [Math.min(0, 1.2 * mean), ...fractions.map((part) => part * strength)];
  const limits = [limit, ...fractions.map((part) => limit * (1 - part ** (rule === 'gerber' ? 2 : 1)))];
  return [chart({
    x: { title: 'Static von Mises stress', values: [...means, mean] },
    y: { title: 'Amplitude', values: [0, limit, amplitude] },
    marks: (x, y) => [line(means.map(x), limits.map(y)), line([x(mean), x(mean)], [y(0), y(Math.max(allowed, amplitude))], 'guide'),
      dot(x(mean), y(allowed), `Admissible: ${number(allowed)}`, 5, 'ring'), dot(x(mean), y(amplitude), `The weighted modes: ${number(amplitude)}`)],
  }), caption(`The dot is the weighted modes, ${number(amplitude)}. The ring is what the point bears for ever, ${number(allowed, 4, true)}. The admissible factor is their ratio.`)];
}

/**
 * @param {JsonMap} detail
 * @param {string} rule For the mean stress.
 */
export function vibrationCards(detail, rule) {
  /** @type {{modes: JsonMap[], weighted_von_mises: number}} */
  const { modes, weighted_von_mises: total } = /** @type {Json} */ (detail);
  return [
    card('Haigh’s diagram', haighDiagram(detail, rule)),
    card('Each mode’s share of the stress', table(['Mode', 'Weight', 'Von Mises', 'Share'], modes.map(({ name, weight, von_mises: stress }) =>
      [name, number(weight), number(stress), shareBar(total > 0 ? Math.abs(weight) * stress / total : 0)]))),
  ];
}
