// The pieces that every page is made of.
import { fill, h } from './dom.js';

/**
 * @param {Child} title
 * @param {Child} subtitle
 * @param {Child[]} actions
 */
export function heading(title, subtitle, ...actions) {
  return h('div', { class: 'heading' },
    h('div', {}, h('h1', {}, title), subtitle && h('p', { class: 'muted' }, subtitle)),
    h('div', { class: 'actions' }, actions));
}

/**
 * @param {Child} title
 * @param {Child[]} content
 */
export function card(title, ...content) {
  return h('section', { class: 'card' }, title && h('h2', {}, title), content);
}

/**
 * @param {'error' | 'warning' | 'info'} kind
 * @param {Child[]} content
 */
export function notice(kind, ...content) {
  return h('div', { class: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'note' }, content);
}

/** @param {Child[]} cards */
export function plots(...cards) {
  return h('div', { class: 'plots' }, cards);
}

/** @param {Child[]} content */
export function caption(...content) {
  return h('p', { class: 'caption' }, content);
}

/** @param {unknown} error */
export function failure(error) {
  return notice('error', error instanceof Error ? error.message : String(error));
}

/** @param {unknown} error Whether it only says that the user has moved on. */
export function isAbort(error) {
  return error instanceof DOMException && error.name === 'AbortError';
}

/**
 * Fills `place` with what `make` gives, or with its error.
 * @param {HTMLElement} place
 * @param {() => Promise<Child>} make
 */
export function fillLater(place, make) {
  place.setAttribute('aria-busy', 'true');
  make().then((content) => {
    fill(place, content);
    place.removeAttribute('aria-busy');
  }, (error) => {
    if (isAbort(error)) return;
    fill(place, failure(error));
    place.removeAttribute('aria-busy');
  });
  return place;
}

/**
 * A modal question. Gives whether it was answered with `verb`.
 * @param {string} title
 * @param {Child} content
 * @param {string} verb
 * @param {string} kind The class of that button; '' where there is nothing to decline.
 * @returns {Promise<boolean>}
 */
export function ask(title, content, verb, kind = 'primary') {
  const dialog = h('dialog', { 'aria-label': title });
  fill(dialog, h('form', { method: 'dialog' }, h('h2', {}, title), content,
    h('div', { class: 'actions' },
      kind && h('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel'),
      h('button', { class: kind, value: 'yes' }, verb))));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => {
    dialog.remove();
    resolve(dialog.returnValue === 'yes');
  }));
}

/**
 * A button that ignores clicks while its action runs, and shows the action's error.
 * @param {Child} label
 * @param {(button: HTMLButtonElement) => unknown} action
 * @param {JsonMap} attributes
 */
export function button(label, action, attributes = {}) {
  const node = h('button', { type: 'button', ...attributes }, label);
  node.addEventListener('click', async () => {
    if (node.ariaBusy) return;
    node.ariaBusy = 'true';
    try {
      await action(node);
    } catch (error) {
      if (!isAbort(error)) ask('That did not work', failure(error), 'Close', '');
    }
    node.ariaBusy = null;
  });
  return node;
}

/**
 * @param {string} name
 * @param {() => Promise<unknown>} remove Runs once the user has confirmed.
 * @param {string} kind
 */
export function deleteButton(name, remove, kind = 'quiet') {
  const question = () => h('p', {}, h('strong', {}, name), ' will be gone for good.');
  return button('Delete', async () => {
    if (await ask('Delete it?', question(), 'Delete', 'danger')) await remove();
  }, { class: kind, 'aria-label': `Delete ${name}` });
}

/** @param {(false | undefined | [Child, Child])[]} pairs */
export function facts(pairs) {
  return h('dl', { class: 'facts' },
    pairs.map((pair) => pair && h('div', {}, h('dt', {}, pair[0]), h('dd', {}, pair[1]))));
}

/**
 * @param {Child[]} titles
 * @param {Child[][]} rows
 * @param {string} kind
 */
export function table(titles, rows, kind = 'numbers') {
  return h('div', { class: 'scroll' }, h('table', { class: kind },
    h('thead', {}, h('tr', {}, titles.map((title) => h('th', { scope: 'col' }, title)))),
    h('tbody', {}, rows.map((row) => h('tr', {}, row.map((cell) => h('td', {}, cell)))))));
}

/**
 * @param {string} title
 * @param {Child[]} content
 */
export function more(title, ...content) {
  return h('details', { class: 'more' }, h('summary', {}, title), content);
}

/**
 * @param {[string, string][]} choices Each is a value and its label.
 * @param {string | undefined} value
 * @param {JsonMap} attributes
 */
export function select(choices, value, attributes = {}) {
  return h('select', attributes,
    choices.map(([key, label]) => h('option', { value: key, selected: key === value }, label)));
}

/**
 * Shows the part that the user chooses, where there is more than one.
 * @param {string} title
 * @param {string[]} names
 * @param {(index: number) => Child} make
 * @param {number} first
 */
export function switcher(title, names, make, first = 0) {
  const shown = h('div', { class: 'contents' }, make(first));
  const chooser = select(names.map((name, i) => [String(i), name]), String(first),
    { onchange: () => fill(shown, make(chooser.selectedIndex)) });
  return [names.length > 1 && h('label', { class: 'inline switch' }, title, chooser), shown];
}

/** @param {HTMLElement} source */
export function copyButton(source) {
  return button('Copy', async (node) => {
    // Plain HTTP has no clipboard, so there the text is left selected for the user to copy.
    getSelection()?.selectAllChildren(source);
    if (!navigator.clipboard) return;
    await navigator.clipboard.writeText(source.textContent ?? '');
    node.textContent = 'Copied';
    setTimeout(() => (node.textContent = 'Copy'), 1500);
  }, { class: 'quiet' });
}
