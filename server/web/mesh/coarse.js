// A rough copy of a large surface, drawn while it moves where the whole is too slow for that.

const CELLS = 128;

/** The vertices in each cell of a grid become one, and the triangles that collapse are dropped.
 * @param {Surface} surface
 */
export function coarseTriangles({ positions, triangles }) {
  const owners = new Int32Array(CELLS ** 3).fill(-1), stand = new Uint32Array(positions.length / 3);
  const cellOf = (/** @type {number} */ at) => Math.min(CELLS - 1, Math.max(0, Math.floor((positions[at] + 1) * CELLS / 2)));
  for (let vertex = 0; vertex < stand.length; vertex++) {
    const cell = (cellOf(3 * vertex) * CELLS + cellOf(3 * vertex + 1)) * CELLS + cellOf(3 * vertex + 2);
    if (owners[cell] < 0) owners[cell] = vertex;
    stand[vertex] = owners[cell];
  }
  const kept = [];
  for (let i = 0; i < triangles.length; i += 3) {
    const a = stand[triangles[i]], b = stand[triangles[i + 1]], c = stand[triangles[i + 2]];
    if (a !== b && b !== c && a !== c) kept.push(a, b, c);
  }
  return Uint32Array.from(kept);
}
