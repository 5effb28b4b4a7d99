/** Turns, in place and without copying their bytes, the Uint8Arrays that `node:sqlite` gives into Buffers. */
export function withBuffers<Values extends unknown[]>(values: Values): Values {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value === 'object' && ArrayBuffer.isView(value))
      values[i] = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
  }
  return values;
}
