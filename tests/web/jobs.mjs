// A job for each method, on the shaft, with the plots that its worst point should have.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const SHAFT = fileURLToPath(new URL('../../docs/examples/shaft/shaft.frd', import.meta.url));
export const EXAMPLE = JSON.parse(readFileSync(new URL('../../docs/examples/shaft/job.json', import.meta.url), 'utf8'));

export const STEEL = {
  ...EXAMPLE.material, name: 'steel', yield_strength: 638, ultimate_strength: 850,
  cyclic_curve: { strength_coefficient: 1200, hardening_exponent: 0.15 },
  strain_life: {
    type: 'coffin_manson', strength_coefficient: 900, strength_exponent: -0.09, ductility_coefficient: 0.3, ductility_exponent: -0.5,
  },
  energy: { hardening: 1000, beta: 8.7, gamma: 0.5, failure_energy: 1800, alpha: 0.5 },
};

/**
 * @param {string} dataset
 * @param {number[]} [points] The only ones to compute.
 * @returns {[any, string[]][]}
 */
export function jobsOn(dataset, points) {
  const groups = points && { some: points }, cycle = { ...EXAMPLE.history, dataset, groups };
  const waves = (/** @type {number} */ size, /** @type {number} */ rate) =>
    Array.from({ length: 80 }, (_, i) => Math.round(size * (Math.sin(rate * i) + 0.6 * Math.sin(2.3 * rate * i + 1))));
  const rough = (/** @type {number} */ size) => ({ ...cycle, channels: { bending: waves(size, 0.7), torque: waves(size, 0.45) } });
  const events = [{ name: 'road', history: rough(35), repeats: 200 }, { name: 'kerb', history: rough(60), repeats: 3 }];
  const material = STEEL;
  /** @type {[any, string[]][]} */
  const jobs = [
    [{ analysis: { method: 'periodic', criterion: 'crossland', target_life: 1e5 }, material, history: cycle }, ['On the life curve']],
    [{ analysis: { method: 'variable', criterion: 'findley' }, material, events },
      ['Map of planes', 'Each event’s share of the damage', 'Shear path', 'The counted signal', 'On the life curve', 'The cycles that do the damage']],
    [{ analysis: { method: 'uniaxial', law: 'strain_life', mean_stress: 'morrow', notch: { kt: 1.4 }, target_life: 1e4 }, material, history: rough(50) },
      ['The counted signal', 'On the life curve', 'Rainflow matrix', 'The cycles that do the damage']],
    [{ analysis: { method: 'stress_range' }, history: cycle }, []],
    [{ analysis: { method: 'vibration', mean_stress: 'gerber', weights: { first: 20, second: 5 }, sensors: { tip: { first: 0.01, second: 0.02 } } },
      material, history: { dataset, load_cases: { first: 1, second: 2 }, groups } }, ['Haigh’s diagram', 'Each mode’s share of the stress']],
    [{ analysis: { method: 'energy' }, material, history: cycle }, ['Damage over the life', 'Dissipated energy', 'A weak scale']],
  ];
  return jobs.map(([request, plots]) => [{ ...request, select: points && ['some'] }, plots]);
}
