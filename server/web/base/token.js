// The token, which is asked for when the daemon wants one and lasts as long as the tab.
import { h } from './dom.js';
import { ask, notice } from './widgets.js';

const KEY = 'fatigued-token';

/** @type {Promise<boolean> | null} */
let question = null;

export function token() {
  return sessionStorage.getItem(KEY);
}

/** @param {string | null} value */
export function setToken(value) {
  if (value) sessionStorage.setItem(KEY, value);
  else sessionStorage.removeItem(KEY);
  dispatchEvent(new Event('tokenchange'));
}

/** Gives whether one was entered. Calls that are refused together share one question. */
export function askForToken() {
  if (question) return question;
  const input = h('input', {
    type: 'password', required: true, autofocus: true, autocomplete: 'off', pattern: '\\s*[!-~]+\\s*',
  });
  const content = [
    token() ? notice('error', 'The daemon does not know that token.')
      : h('p', { class: 'muted' }, 'Its operator hands them out. Yours is kept until you close this tab.'),
    h('label', { class: 'field' }, h('span', { class: 'label' }, 'Token'), input),
  ];
  question = ask('This daemon needs a token', content, 'Sign in').then((isGiven) => {
    question = null;
    setToken(isGiven ? input.value.trim() : null);
    return isGiven;
  });
  return question;
}
