// The page that makes a job: a file and its loads, a method and a material.
import { get, route, send } from '../base/api.js';
import { h } from '../base/dom.js';
import { schemaNamed } from '../base/schema.js';
import { card, copyButton, heading } from '../base/widgets.js';
import { clearErrors, field, showError, textInput } from '../form/field.js';
import { variantControl } from '../form/schema_form.js';
import { curlCommand } from '../job/curl.js';
import { exampleButton } from '../job/example.js';
import { loadingControl } from '../job/loading.js';
import { groupsControl, materialsControl } from '../job/materials.js';

/** What was typed, kept while the user looks at another page.
 * @type {JsonMap}
 */
let draft = {};

/**
 * @param {HTMLFormElement} form
 * @param {JsonMap} request
 */
async function submit(form, request) {
  if (form.ariaBusy) return;
  form.ariaBusy = 'true';
  clearErrors(form);
  try {
    const job = await send('POST', 'v1/jobs?wait=1', request);
    draft = {};
    location.hash = route`#/jobs/${job.id}`;
  } catch (error) {
    showError(form, error);
  }
  form.ariaBusy = null;
}

/** With an id, it starts from that job's request.
 * @param {Visit} visit
 */
export async function newJobPage({ id, query, signal }) {
  const [start, { datasets }, { materials: stored }] = await Promise.all([
    id ? get(route`v1/jobs/${id}/request`, signal)
      : query.has('dataset') ? { history: { dataset: query.get('dataset'), load_cases: {} } } : draft,
    get('v1/datasets?limit=1000', signal), get('v1/materials', signal)]);
  const name = textInput(start.name), command = h('pre', { tabindex: 0 });
  const loading = loadingControl(start, datasets), groups = groupsControl(start.select);
  const analysis = variantControl(schemaNamed('Analysis'), start.analysis, true);
  const materials = materialsControl(start, stored.map((/** @type {JsonMap} */ own) => own.name), signal);
  const materialCard = card('3. Material', materials.node);
  analysis.node.dataset.key = 'analysis';

  function read() {
    const method = analysis.read(), names = loading.groups(), given = materials.read(names);
    materialCard.hidden = method.method === 'stress_range';
    const request = {
      name: name.value.trim() || undefined, analysis: method, ...materialCard.hidden ? {} : given,
      select: groups.read(names), ...loading.read(),
    };
    command.textContent = curlCommand(request);
    return request;
  }

  const form = h('form', { class: 'split', oninput: () => (draft = read()) },
    h('div', { class: 'stack' },
      card('1. Stresses and loads', loading.node, groups.node), card('2. Method', analysis.node), materialCard),
    h('div', { class: 'stack aside' },
      card('4. Run', field('Name', name, { key: 'name' }), h('button', { class: 'primary' }, 'Run the job')),
      card(['The same with curl', copyButton(command)], command)));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submit(form, read());
  });
  read();
  return [heading('New job', 'Units are yours. They must agree between the file, the loads and the material.', exampleButton()), form];
}
