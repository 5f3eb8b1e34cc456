// A job's material, stored or given in place, and those of its groups of points.
import { fill, h } from '../base/dom.js';
import { select } from '../base/widgets.js';
import { escapeKey, field } from '../form/field.js';
import { materialEditor } from './material_editor.js';

/**
 * @param {string} title
 * @param {string} key
 * @param {JsonMap | string | undefined} value
 * @param {[string, string][]} choices Beside giving it in place. '' is none.
 * @param {AbortSignal} signal
 * @returns {Control}
 */
function materialChooser(title, key, value, choices, signal) {
  const HERE = ' here';
  const chooser = select([...choices, [HERE, 'Given here']], typeof value === 'object' ? HERE : value);
  const editor = materialEditor(typeof value === 'object' ? value : {}, signal);
  const inPlace = h('div', { class: 'members unnamed', 'data-key': key }, editor.node, editor.curves);
  const choice = field(title, chooser, { key, kind: 'selector' });
  const read = () => {
    inPlace.hidden = chooser.value !== HERE;
    choice.hidden = !choices.length;
    return inPlace.hidden ? chooser.value || undefined : editor.read();
  };
  return { node: h('div', { class: 'members' }, choice, inPlace), read };
}

/**
 * @param {JsonMap} request
 * @param {string[]} names Of the stored materials.
 * @param {AbortSignal} signal
 */
export function materialsControl(request, names, signal) {
  /** @type {[string, string][]} */
  const stored = names.map((name) => [name, name]);
  const main = materialChooser('Material', 'material', request.material,
    stored.length ? [['', 'Choose one…'], ...stored] : [], signal);
  const groupsPart = h('div', { class: 'members' });
  /** @type {Map<string, Control>} */
  let overrides = new Map();

  /** @param {string[]} groups */
  function read(groups) {
    if (JSON.stringify(groups) !== JSON.stringify([...overrides.keys()])) {
      overrides = new Map(groups.map((group) => [group, overrides.get(group) ?? materialChooser(
        `In the group ${group}`, `materials/${escapeKey(group)}`, request.materials?.[group], [['', 'The same'], ...stored], signal)]));
      fill(groupsPart, [...overrides.values()].map(({ node }) => node));
    }
    const given = [...overrides].map(([group, control]) => [group, control.read()]).filter(([, material]) => material);
    return { material: main.read(), materials: given.length ? Object.fromEntries(given) : undefined };
  }

  return { node: h('div', { class: 'members' }, main.node, groupsPart), read };
}

/** The groups to compute. With none ticked, every point is.
 * @param {string[]} ticked
 */
export function groupsControl(ticked = []) {
  const boxes = h('div', { class: 'chips' });
  const node = h('fieldset', { 'data-key': 'select' }, h('legend', {}, 'Compute only these groups'), boxes);
  let shown = '';

  /** @param {string[]} groups */
  function read(groups) {
    if (JSON.stringify(groups) !== shown)
      fill(boxes, groups.map((group) => h('label', { class: 'inline' },
        h('input', { type: 'checkbox', value: group, checked: ticked.includes(group) }), group)));
    shown = JSON.stringify(groups);
    node.hidden = !groups.length;
    if (groups.length) ticked = [...boxes.querySelectorAll('input')].filter((box) => box.checked).map((box) => box.value);
    return groups.length && ticked.length ? ticked : undefined;
  }

  return { node, read };
}
