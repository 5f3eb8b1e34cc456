// The daemon's binary replies: the surface of a mesh, and one field with its ids as NumPy records.

export const NO_ROW = 0xffffffff;

/** The positions come back within the unit ball.
 * @param {ArrayBuffer} bytes
 * @returns {Surface}
 */
export function decodeSurface(bytes) {
  const [, version, vertices, triangles, lines] = new Uint32Array(bytes, 0, 5);
  if (version !== 1) throw new Error('The mesh is in a newer form than this page reads. Reload it.');
  const rowsAt = 20 + 12 * vertices, trianglesAt = rowsAt + 4 * vertices;
  return {
    positions: normalised(new Float32Array(bytes, 20, 3 * vertices)),
    rows: new Uint32Array(bytes, rowsAt, vertices),
    triangles: new Uint32Array(bytes, trianglesAt, 3 * triangles),
    lines: new Uint32Array(bytes, trianglesAt + 12 * triangles, 2 * lines),
  };
}

/** @param {Float32Array} positions */
function normalised(positions) {
  const low = [Infinity, Infinity, Infinity], high = low.map((end) => -end);
  for (let i = 0; i < positions.length; i++) {
    low[i % 3] = Math.min(low[i % 3], positions[i]);
    high[i % 3] = Math.max(high[i % 3], positions[i]);
  }
  const centre = low.map((end, k) => (end + high[k]) / 2);
  const radius = Math.hypot(...low.map((end, k) => high[k] - end)) / 2 || 1;
  for (let i = 0; i < positions.length; i++) positions[i] = (positions[i] - centre[i % 3]) / radius;
  return positions;
}

/** Reads result?format=npy with one scalar field. Unlike JSON it keeps +∞, −∞ and missing apart.
 * @param {ArrayBuffer} bytes
 */
export function decodeColumn(bytes) {
  const view = new DataView(bytes), start = 10 + view.getUint16(8, true);
  const header = new TextDecoder().decode(new Uint8Array(bytes, 10, start - 10));
  const letters = Number(/'<U(\d+)'/.exec(header)?.[1] ?? 0), idSize = letters ? 4 * letters : 8;
  const stride = idSize + 8, values = new Float64Array((bytes.byteLength - start) / stride);
  for (let row = 0; row < values.length; row++) values[row] = view.getFloat64(start + row * stride + idSize, true);
  const words = new Uint32Array(bytes, start);

  /** @param {PointId} id */
  function rowOf(id) {
    const wanted = new Uint32Array(idSize / 4);
    if (letters) wanted.set([...String(id)].slice(0, letters).map((letter) => letter.codePointAt(0) ?? 0));
    else if (/^-?\d+$/.test(String(id))) new BigInt64Array(wanted.buffer)[0] = BigInt(id);
    else return -1;
    for (let row = 0, at = 0; row < values.length; row++, at += stride / 4)
      if (words[at] === wanted[0] && wanted.every((word, k) => words[at + k] === word)) return row;
    return -1;
  }

  /** @param {number} row */
  function idOf(row) {
    if (!letters) return String(view.getBigInt64(start + row * stride, true));
    return String.fromCodePoint(...new Uint32Array(bytes, start + row * stride, letters).filter(Boolean));
  }

  return { values, rowOf, idOf };
}
