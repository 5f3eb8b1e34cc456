// The steps of a file that are unit loads or modes, and the channels that scale them.
import { fill, h, newId, svg } from '../base/dom.js';
import { countOf, number } from '../base/format.js';
import { select } from '../base/widgets.js';
import { escapeKey, field, forbidRepeats, textInput } from '../form/field.js';
import { growingList } from '../form/list.js';
import { parseList, parseNumber, parseSeries } from '../form/numbers.js';
import { line } from '../plot/chart.js';
import { extent, padded, scale } from '../plot/scale.js';
import { fileChooser } from './file_chooser.js';

/** Shows what was made of the typed values.
 * @param {(number | string)[]} values
 */
function preview(values) {
  const stray = values.find((value) => typeof value === 'string');
  if (stray) return `“${stray}” is not a number. Paste one row or one column, with a point as the decimal mark.`;
  if (values.length < 2) return 'One value for each instant. Paste a row or a column.';
  const numbers = /** @type {number[]} */ (values), [low, high] = extent(numbers);
  const up = scale(padded([low, high], 0.1), [18, 0]);
  return [
    numbers.length <= 5000 && svg('svg', { class: 'spark', width: 90, height: 18, 'aria-hidden': 'true' },
      line(numbers.map((_, i) => 90 * i / (numbers.length - 1)), numbers.map(up))),
    `${countOf(numbers.length, 'value')}, from ${number(low)} to ${number(high)}`];
}

/** @param {{name: string, step: number, values?: number[]}} given */
function caseRow(given) {
  const name = textInput(given.name, { required: true }), step = textInput(given.step, { inputmode: 'numeric' });
  const values = h('textarea', { rows: 3, spellcheck: 'false' }, given.values?.join(given.values.every(Number.isFinite) ? ' ' : '\n'));
  const help = h('span'), show = () => fill(help, preview(parseSeries(values.value)));
  const stepField = field('Step', step), valuesField = field('Channel', values, { help });
  values.addEventListener('input', show);
  show();
  const read = () => {
    const key = name.value.trim();
    stepField.dataset.key = `load_cases/${escapeKey(key)}`;
    valuesField.dataset.key = `channels/${escapeKey(key)}`;
    return { key, step: parseNumber(step.value), values: parseSeries(values.value) };
  };
  return { node: h('div', { class: 'case' }, field('Name', name), stepField, valuesField), name, valuesField, read };
}

/**
 * @param {JsonMap} history
 * @param {Dataset} dataset
 * @param {Dataset[]} datasets
 * @param {boolean} areModes Modes have no channels.
 * @returns {Control}
 */
export function loadCases(history, dataset, datasets, areModes) {
  const noun = areModes ? 'mode' : 'load case';
  const fresh = (/** @type {number} */ i) => ({ name: `${areModes ? 'mode' : 'load'}${i + 1}`, step: i + 1 });
  const given = Object.keys(history.load_cases ?? {}).length
    ? Object.entries(history.load_cases).map(([name, step]) => ({ name, step, values: history.channels?.[name] }))
    : Array.from({ length: Math.min(dataset.steps, 6) }, (_, i) => fresh(i));
  const list = growingList(noun, given, (value, i) => caseRow(value ?? fresh(i)));
  const fileId = typeof history.channels?.dataset === 'string' ? history.channels.dataset : undefined;
  const source = select([['typed', 'Typed or pasted here'], ['file', 'The columns of a file']], fileId && 'file');
  const columns = h('datalist', { id: newId() });
  const offerColumns = (/** @type {Dataset | undefined} */ chosen) =>
    fill(columns, chosen?.columns.map((/** @type {string} */ value) => h('option', { value })));
  const file = fileChooser({
    datasets, id: fileId, suits: (earlier) => earlier.columns.length > 0, onChange: offerColumns,
    hint: 'A table or an RPC III file. Each load case takes the column of its name.',
  });
  const filePart = h('div', { 'data-key': 'channels' }, file.node, columns);
  offerColumns(file.dataset());
  const staticStep = textInput(history.static_step, { inputmode: 'numeric' }), time = textInput(history.time?.join(' '));

  function read() {
    const rows = list.items.map((item) => item.read()), isTyped = !areModes && source.value === 'typed';
    forbidRepeats(list.items.map(({ name }) => name));
    for (const { valuesField } of list.items) valuesField.hidden = !isTyped;
    filePart.hidden = areModes || isTyped;
    file.setRequired(!filePart.hidden);
    for (const { name } of list.items) name.setAttribute('list', filePart.hidden ? '' : columns.id);
    return {
      load_cases: Object.fromEntries(rows.map(({ key, step }) => [key, step])),
      channels: isTyped ? Object.fromEntries(rows.map(({ key, values }) => [key, values]))
        : areModes ? undefined : { dataset: file.dataset()?.id ?? '' },
      static_step: staticStep.value.trim() ? parseNumber(staticStep.value) : undefined,
      time: time.value.trim() ? parseList(time.value) : undefined,
    };
  }

  const node = h('div', { class: 'members' }, list.node,
    h('div', { class: 'fields' },
      !areModes && field('Channels', source),
      field('Static step', staticStep, { key: 'static_step', help: 'The step that is a constant stress, such as a preload.' }),
      !areModes && field('Times', time, { key: 'time', help: 'Of the instants, if you want a life in time.' })),
    filePart);
  return { node, read };
}
