// Takes a file by drop or by dialog, or one that was uploaded before, and shows what it holds.
import { upload } from '../base/api.js';
import { fill, h } from '../base/dom.js';
import { bytes, moment } from '../base/format.js';
import { description } from '../base/schema.js';
import { button, more, notice, select } from '../base/widgets.js';
import { announceChange, clearErrors, showError } from '../form/field.js';
import { membersControl } from '../form/schema_form.js';
import { understood } from './understood.js';

const UNAPPLIED = 'The file was not read with these reader options. Read it again.';

/** They act on an upload, so they can come to differ from those that the chosen file was read with. */
function readerOptions() {
  /** @type {JsonMap[]} */
  const parameters = description.paths['/v1/datasets'].post.parameters.filter((/** @type {JsonMap} */ own) => own['x-source']);
  const form = membersControl({ properties: Object.fromEntries(parameters.map((own) => [own.name, { ...own.schema, description: own.description }])) });
  const warning = notice('warning', UNAPPLIED);
  /** @type {Map<Dataset, string>} */
  const used = new Map();
  return {
    node: h('div', { class: 'members' }, form.node, warning),
    /** @type {(file: File, onProgress: (fraction: number) => void) => Promise<Dataset>} */
    async upload(file, onProgress) {
      const given = form.read(), dataset = await upload(file, given, onProgress);
      used.set(dataset, JSON.stringify(given));
      return dataset;
    },
    /** Shows the warning if it is due, and gives its words.
     * @param {Dataset | undefined} dataset
     */
    check(dataset) {
      warning.hidden = !dataset || (used.get(dataset) ?? '{}') === JSON.stringify(form.read());
      return warning.hidden ? '' : UNAPPLIED;
    },
  };
}

/**
 * @param {string} hint
 * @param {(file: File) => void} onFile
 */
function dropZone(hint, onFile) {
  const input = h('input', { type: 'file', class: 'unseen' });
  const take = (/** @type {FileList | null | undefined} */ files) => files?.length && onFile(files[0]);
  input.addEventListener('change', () => {
    take(input.files);
    input.value = '';
  });
  const zone = h('label', { class: 'drop anchor' }, input, h('strong', {}, 'Drop a file here, or browse'), h('span', {}, hint));
  for (const name of /** @type {const} */ (['dragover', 'dragleave', 'drop']))
    zone.addEventListener(name, (event) => {
      event.preventDefault();
      zone.classList.toggle('over', name === 'dragover');
      if (name === 'drop') take(event.dataTransfer?.files);
    });
  return zone;
}

/** @param {File} file */
function uploadProgress(file) {
  const bar = h('progress', { 'aria-label': 'Upload' }), words = h('span', {}, `Sending ${file.name}, ${bytes(file.size)}`);
  const update = (/** @type {number} */ fraction) => {
    bar.value = fraction || 0;
    if (fraction < 1) return;
    bar.removeAttribute('value');
    words.textContent = `Reading ${file.name}`;
  };
  return { node: h('div', { class: 'progress' }, words, bar), update };
}

/**
 * @param {Dataset[]} datasets
 * @param {Dataset | undefined} chosen
 * @param {(dataset: Dataset | undefined) => void} choose
 */
function earlierUploads(datasets, chosen, choose) {
  /** @type {[string, string][]} */
  const names = datasets.map((dataset) => [dataset.id, `${dataset.name ?? dataset.id} · ${moment(dataset.created_at)}`]);
  const list = select([['', 'Or choose an earlier upload…'], ...names], chosen?.id, {
    'aria-label': 'Uploaded files', onchange: () => choose(datasets.find((dataset) => dataset.id === list.value)),
  });
  return names.length > 0 && list;
}

/**
 * @param {object} options
 * @param {Dataset[]} options.datasets The earlier uploads. New ones are added to it.
 * @param {(dataset: Dataset) => boolean} options.suits Whether an earlier one is offered.
 * @param {string} options.hint
 * @param {string} [options.id] The one that is chosen at first.
 * @param {(dataset: Dataset | undefined) => void} [options.onChange]
 */
export function fileChooser({ datasets, suits, hint, id, onChange }) {
  let chosen = datasets.find((dataset) => dataset.id === id);
  /** @type {File | undefined} */
  let lastFile;
  let isRequired = false;
  const options = readerOptions(), earlier = h('div'), report = h('div', { 'aria-live': 'polite' });
  const again = button('Read the file again', () => lastFile && send(lastFile), { hidden: true });
  const zone = dropZone(hint, send);
  const node = h('div', { class: 'chooser', 'data-key': 'dataset' }, zone, earlier, report, more('Reader options', options.node, again));
  options.node.addEventListener('input', () => validate());

  function validate(required = isRequired) {
    isRequired = required;
    const fault = options.check(chosen) || (chosen ? '' : 'Choose a file first.');
    zone.querySelector('input')?.setCustomValidity(isRequired ? fault : '');
  }

  /** @param {Dataset | undefined} dataset */
  function choose(dataset) {
    chosen = dataset;
    show();
    onChange?.(dataset);
    announceChange(node);
  }

  function show() {
    zone.classList.toggle('small', Boolean(chosen));
    fill(report, chosen && understood(chosen));
    validate();
  }

  const offer = () => fill(earlier, earlierUploads(datasets.filter((dataset) => dataset === chosen || suits(dataset)), chosen, choose));

  /** @param {File} file */
  async function send(file) {
    const progress = uploadProgress(file);
    lastFile = file;
    again.hidden = false;
    clearErrors(node);
    // Nothing may run on the file before this one while the user believes that it is replaced.
    choose(undefined);
    offer();
    fill(report, progress.node);
    try {
      const dataset = await options.upload(file, progress.update);
      datasets.unshift(dataset);
      if (lastFile !== file) return;
      choose(dataset);
      offer();
    } catch (error) {
      if (lastFile !== file) return;
      fill(report);
      showError(node, error);
    }
  }

  offer();
  show();
  return { node, dataset: () => chosen, setRequired: validate };
}
