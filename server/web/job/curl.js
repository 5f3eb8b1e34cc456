// The shell command that submits the same job.
import { token } from '../base/token.js';

/** JSON in which whatever is short, and any list of numbers, keeps to one line.
 * @param {Json} value
 * @param {string} indent
 * @returns {string}
 */
function printed(value, indent = '') {
  const flat = JSON.stringify(value), isList = Array.isArray(value), inner = `${indent}  `;
  if (!value || typeof value !== 'object' || flat.length < 36 || (isList && !flat.includes('{'))) return flat;
  const lines = Object.entries(value).filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${inner}${isList ? '' : `${JSON.stringify(key)}: `}${printed(item, inner)}`);
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

/** The quoted here-document keeps the shell out of the user's text, and the token is named, not shown.
 * @param {JsonMap} request
 */
export function curlCommand(request) {
  const url = new URL('v1/jobs?wait=60', location.href).href.replaceAll("'", '%27');
  const authorization = token() ? '  -H "Authorization: Bearer $FATIGUE_TOKEN" \\\n' : '';
  return `curl -s '${url}' \\\n${authorization}  --data-binary @- <<'END'\n${printed(request)}\nEND`;
}
