// The API's reference, made from openapi.json.
import { h } from '../base/dom.js';
import { description, resolve } from '../base/schema.js';
import { card, heading, more } from '../base/widgets.js';

/** @param {string} name */
const anchor = (name) => `ref-${name}`;

/** @param {string} name */
function reveal(name) {
  const target = document.getElementById(anchor(name));
  if (target instanceof HTMLDetailsElement) target.open = true;
  target?.querySelector('summary')?.focus({ preventScroll: true });
  target?.scrollIntoView();
}

/** @param {string} name */
function link(name) {
  return h('button', { type: 'button', class: 'link', onclick: () => reveal(name) }, name);
}

/**
 * @param {Schema} schema
 * @returns {Child}
 */
function typeOf(schema) {
  if (schema.$ref) return link(schema.$ref.split('/').at(-1) ?? '');
  if (schema.oneOf) return schema.oneOf.map((form, i) => [i > 0 && ' or ', typeOf(form)]);
  if (schema.const || schema.enum) return (schema.enum ?? [schema.const]).map((name) => JSON.stringify(name)).join(' | ');
  if (schema.items) return ['list of ', typeOf(schema.items)];
  if (typeof schema.additionalProperties === 'object') return ['map of ', typeOf(schema.additionalProperties)];
  return [schema.type ?? 'any'].flat().join(' or ');
}

/** @param {JsonMap} schema */
function limitsOf(schema) {
  return Object.entries({ minimum: '≥', exclusiveMinimum: '>', maximum: '≤', exclusiveMaximum: '<', default: 'default' })
    .filter(([key]) => key in schema).map(([key, sign]) => `, ${sign} ${JSON.stringify(schema[key])}`);
}

/**
 * @param {Schema} schema
 * @returns {Child}
 */
function members({ properties, required = [], items }) {
  if (!properties) return items && members(items);
  return h('dl', { class: 'members-list' }, Object.entries(properties).map(([key, own]) => [
    h('dt', {}, h('code', {}, key), required.includes(key) && h('small', {}, ' required')),
    h('dd', {}, h('div', { class: 'type' }, typeOf(own), limitsOf(own)), own.description, members(own))]));
}

/** @param {JsonMap} content */
function bodies(content = {}) {
  return Object.entries(content).map(([type, { schema }]) => h('div', { class: 'type' }, type, schema && [': ', typeOf(schema)]));
}

/**
 * @param {string} method
 * @param {string} path
 * @param {JsonMap} operation
 */
function operationEntry(method, path, { summary, description: words, parameters = [], requestBody, responses, security }) {
  /** @type {JsonMap[]} */
  const known = parameters.map(resolve);
  const scope = security?.[0]?.token?.[0];
  return h('details', { class: 'entry' },
    h('summary', {}, h('span', { class: `verb ${method}` }, method.toUpperCase()), h('code', {}, path), h('span', { class: 'muted' }, summary)),
    h('p', {}, words, ' ', scope ? `Where there are tokens, it needs the scope ${scope}.` : 'It needs no token.'),
    known.length > 0 && [h('h3', {}, 'Parameters'), members({
      properties: Object.fromEntries(known.map((own) => [own.in === 'query' ? `?${own.name}` : own.name, { ...own.schema, description: own.description }])),
      required: known.filter((own) => own.required).map((own) => own.name),
    })],
    requestBody && [h('h3', {}, 'Body'), bodies(requestBody.content)],
    h('h3', {}, 'Replies'),
    h('dl', { class: 'members-list' }, Object.entries(responses).map(([status, reply]) => [
      h('dt', {}, h('code', {}, status === 'default' ? 'errors' : status)),
      h('dd', {}, bodies(resolve(reply).content), resolve(reply).description)])));
}

/** @param {[string, Schema]} entry */
function schemaEntry([name, schema]) {
  const variants = schema.oneOf?.filter((form) => form.title) ?? [];
  return h('details', { class: 'entry', id: anchor(name) },
    h('summary', {}, h('code', {}, name), h('span', { class: 'muted' }, schema.description)),
    variants.length ? variants.map((form) => more(form.title ?? '', h('p', {}, form.description), members(form)))
      : members(schema) || h('p', { class: 'type' }, typeOf(schema)));
}

export async function referencePage() {
  /** @type {Map<string, Child[]>} */
  const sections = new Map();
  for (const [path, operations] of Object.entries(description.paths))
    for (const [method, operation] of Object.entries(operations))
      sections.set(operation.tags[0], [...sections.get(operation.tags[0]) ?? [], operationEntry(method, path, operation)]);
  sections.set('Schemas', Object.entries(description.components.schemas).sort(([a], [b]) => a.localeCompare(b)).map(schemaEntry));
  return [
    heading(`API ${description.info.version}`, description.info.description, h('a', { class: 'button', href: 'v1/openapi.json' }, 'openapi.json')),
    h('div', { class: 'reference' },
      h('nav', { 'aria-label': 'On this page' }, [...sections.keys()].map((name) => h('button', { type: 'button', class: 'quiet', onclick: () => reveal(`all-${name}`) }, name))),
      h('div', { class: 'stack' }, [...sections].map(([name, entries]) =>
        Object.assign(card(name, h('div', {}, entries)), { id: anchor(`all-${name}`) }))))];
}
