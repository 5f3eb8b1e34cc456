// A job's loading: one history, or the events of a duty cycle.
import { fill, h, newId } from '../base/dom.js';
import { notice } from '../base/widgets.js';
import { field, textInput } from '../form/field.js';
import { growingList } from '../form/list.js';
import { parseNumber } from '../form/numbers.js';
import { fileChooser } from './file_chooser.js';
import { loadCases } from './load_cases.js';

const MEANINGS = [
  ['instants', 'Instants', 'The steps are the stress history, in order.'],
  ['cases', 'Load cases', 'Each step is a unit load, scaled by a channel.'],
  ['modes', 'Modes', 'Each step is a mode, for the vibration method.'],
];

/** A few steps may as well be unit loads as instants, and a wrong guess gives a wrong life with no
 * error. Then nothing is chosen, and the user must say: until then `load_cases` is empty, which
 * the daemon refuses.
 * @param {JsonMap} history
 * @param {Dataset} dataset
 */
function knownMeaning(history, dataset) {
  if (Object.keys(history.load_cases ?? {}).length) return history.channels ? 'cases' : 'modes';
  if (history.dataset === dataset.id && !history.load_cases) return 'instants';
  if (dataset.modal) return 'modes';
  return dataset.steps === 1 ? 'cases' : undefined;
}

/**
 * @param {JsonMap} history
 * @param {Dataset} dataset
 * @param {Dataset[]} datasets
 * @returns {Control}
 */
function stepsControl(history, dataset, datasets) {
  let meaning = knownMeaning(history, dataset);
  /** @type {Record<string, Control>} */
  const forms = { cases: loadCases(history, dataset, datasets, false), modes: loadCases(history, dataset, datasets, true) };
  const name = newId(), body = h('div', {}, forms[meaning ?? '']?.node);
  const choose = (/** @type {string} */ value) => fill(body, forms[meaning = value]?.node);
  const node = h('div', { class: 'members' },
    h('h3', { id: name }, 'What are the file’s steps?'),
    h('div', { class: 'variants', role: 'radiogroup', 'aria-labelledby': name }, MEANINGS.map(([value, title, words]) => h('label', {},
      h('input', { type: 'radio', name, value, required: true, checked: value === meaning, oninput: () => choose(value) }),
      h('strong', {}, title), h('span', {}, words)))),
    body);
  const ownTime = history.load_cases ? undefined : history.time;
  return { node, read: () => (meaning ? forms[meaning]?.read() ?? { time: ownTime } : { load_cases: {} }) };
}

/**
 * @param {JsonMap} event
 * @param {Dataset[]} datasets
 */
function eventControl({ name, repeats, history = {} }, datasets) {
  /** @type {Control | undefined} */
  let steps;
  const stepsPart = h('div');
  const show = (/** @type {Dataset | undefined} */ dataset) => {
    // A file that replaces another, as after a new run of the solver, keeps the loads.
    if (steps) history = steps.read();
    steps = dataset && stepsControl(history, dataset, datasets);
    fill(stepsPart, steps?.node);
  };
  const file = fileChooser({
    datasets, id: history.dataset, suits: ({ points }) => points > 0, onChange: show,
    hint: 'CalculiX .frd, MED, VTK .vtu, NumPy .npy or a table',
  });
  show(file.dataset());
  const kept = Object.fromEntries(['static', 'groups', 'shear_strain'].filter((key) => history[key]).map((key) => [key, history[key]]));
  const nameInput = textInput(name), repeatsInput = textInput(repeats, { placeholder: 1 });
  const header = h('div', { class: 'fields' }, field('Event', nameInput, { key: 'name' }),
    field('Repeats', repeatsInput, { key: 'repeats', help: 'How often it happens in one pass through the duty cycle.' }));
  const node = h('div', { class: 'members' }, header, h('div', { class: 'members', 'data-key': 'history' }, file.node, stepsPart,
    kept.static && notice('info', 'The static stress comes from another file, as in the job that this one copies.'),
    kept.shear_strain && notice('info', `Shear strains are taken as ${kept.shear_strain} values, as in the job that this one copies.`)));
  file.setRequired(true);
  const read = () => ({
    name: nameInput.value.trim() || undefined,
    repeats: repeatsInput.value.trim() ? parseNumber(repeatsInput.value) : undefined,
    history: { dataset: file.dataset()?.id ?? '', ...steps?.read(), ...kept },
  });
  return { node, header, read, dataset: file.dataset };
}

/**
 * @param {HTMLElement} part
 * @param {string | false} key
 */
function setKey(part, key) {
  if (key) part.dataset.key = key;
  else delete part.dataset.key;
}

/**
 * @param {JsonMap} request
 * @param {Dataset[]} datasets
 */
export function loadingControl(request, datasets) {
  /** @type {{node: HTMLElement, items: ReturnType<typeof eventControl>[]}} */
  const list = growingList('event', request.events ?? [{ history: request.history }],
    (event) => eventControl(event ?? { history: list.items.at(-1)?.read().history }, datasets));
  list.node.classList.add('events');

  function read() {
    const events = list.items.map((item) => item.read());
    const isDutyCycle = events.length > 1 || (events[0].repeats ?? 1) !== 1;
    list.node.classList.toggle('single', events.length === 1);
    list.items.forEach(({ node, header }, i) => {
      header.hidden = !isDutyCycle && !header.matches(':focus-within');
      setKey(node, isDutyCycle && String(i));
    });
    setKey(list.node, isDutyCycle && 'events');
    return isDutyCycle ? { events } : { history: events[0].history };
  }

  /** @returns {string[]} */
  const groups = () => [...new Set(list.items.flatMap((item) =>
    [...item.dataset()?.groups ?? [], ...Object.keys(item.read().history.groups ?? {})]))];
  return { node: list.node, read, groups };
}
