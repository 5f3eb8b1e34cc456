// Turns the mouse, fingers and keys into moves of a camera.

/** @typedef {import('./camera.js').Camera} Camera */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };

/**
 * @param {HTMLElement} target
 * @param {Camera} camera
 * @param {{moved(): void, picked(x: number, y: number): void}} listener
 */
function followPointers(target, camera, { moved, picked }) {
  /** @type {Map<number, [number, number]>} */
  const pointers = new Map();
  let travelled = 0;
  target.addEventListener('pointerdown', (event) => {
    target.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travelled = pointers.size > 1 || event.button ? Infinity : 0;
  });
  target.addEventListener('pointermove', ({ pointerId, offsetX: x, offsetY: y, shiftKey, buttons }) => {
    const last = pointers.get(pointerId), other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (!last) return;
    const dx = x - last[0], dy = y - last[1];
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(dx, dy);
    if (other) {
      camera.pan(dx / 2, dy / 2);
      camera.magnify(Math.hypot(x - other[0], y - other[1]) / Math.hypot(last[0] - other[0], last[1] - other[1]) || 1, ...other);
    } else if (shiftKey || buttons > 1) camera.pan(dx, dy);
    else camera.turn(dx, dy);
    moved();
  });
  target.addEventListener('pointerup', (event) => {
    if (pointers.delete(event.pointerId) && travelled < 5) picked(event.offsetX, event.offsetY);
  });
  target.addEventListener('pointercancel', (event) => pointers.delete(event.pointerId));
  target.addEventListener('contextmenu', (event) => event.preventDefault());
}

/**
 * @param {HTMLElement} target
 * @param {Camera} camera
 * @param {{moved(): void, picked(x: number, y: number): void, reset(): void}} listener
 */
export function followGestures(target, camera, listener) {
  followPointers(target, camera, listener);
  // Until the part is clicked the wheel scrolls the page, which would otherwise stick on it.
  target.addEventListener('wheel', (event) => {
    if (document.activeElement !== target && !event.ctrlKey) return;
    event.preventDefault();
    camera.magnify(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event.offsetX, event.offsetY);
    listener.moved();
  }, { passive: false });
  target.addEventListener('keydown', (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (ARROWS[key]) camera[event.shiftKey ? 'pan' : 'turn'](...ARROWS[key]);
    else if ('+=-'.includes(key)) camera.magnify(key === '-' ? 0.8 : 1.25);
    else if (key === '0' || key === 'Home') listener.reset();
    else if (key === 'Enter') listener.picked(camera.width / 2, camera.height / 2);
    else return;
    event.preventDefault();
    listener.moved();
  });
}
