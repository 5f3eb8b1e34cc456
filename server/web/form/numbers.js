// Numbers as people type and paste them. What is not clearly a number stays text, so that the
// daemon refuses it with a pointer rather than the page guessing.

/** @param {string} text */
export function parseNumber(text) {
  const plain = text.trim().replaceAll('−', '-');
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain));
  return isNumber ? Number(plain) : text.trim();
}

/**
 * Commas divide, except between two digits where something else divides too: "1,5 2,5" may be two
 * numbers with decimal commas, and must not become four.
 * @param {string} text
 */
export function parseList(text) {
  const bare = text.replace(/[[\]]/g, ' ').trim();
  const divider = /[\s;]/.test(bare) ? /(?:[\s;]|(?<!\d),|,(?!\d))+/ : ',';
  return bare.split(divider).filter(Boolean).map(parseNumber);
}

/** One row a line, or JSON's [[1, 2], [3, 4]].
 * @param {string} text
 */
export function parseRows(text) {
  return text.split(text.includes('[') ? ']' : '\n').map(parseList).filter((row) => row.length);
}

/** @param {number | string} value */
export function printNumber(value) {
  return typeof value === 'number' && Math.abs(value) >= 1e6 && value.toExponential().length < 9
    ? value.toExponential().replace('+', '') : String(value);
}
