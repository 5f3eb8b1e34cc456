// The daemon's own description, from which the forms, the help texts and the reference are made.
import { get } from './api.js';

/** @type {Json} */
export let description;

export async function loadDescription() {
  description ??= await get('v1/openapi.json');
}

/**
 * Follows a $ref. The words beside it win over those of its target.
 * @template {{$ref?: string}} T
 * @param {T} node
 * @returns {T}
 */
export function resolve(node) {
  if (!node.$ref) return node;
  const { $ref, ...own } = node;
  return { ...$ref.split('/').slice(1).reduce((parent, key) => parent[key], description), ...own };
}

/**
 * @param {string} name
 * @returns {Schema}
 */
export function schemaNamed(name) {
  return description.components.schemas[name];
}
