// Unpacks what portante/report/scene.py wrote.

const ARRAYS = { f4: Float32Array, i4: Int32Array, i2: Int16Array, u1: Uint8Array };

export async function readScene(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer();
  const length = new DataView(buffer).getUint32(0, true);
  const index = new TextDecoder().decode(new Uint8Array(buffer, 4, length));
  return JSON.parse(index, (_, value) =>
    value?.array ? new ARRAYS[value.array](buffer, 4 + length + value.offset, value.length) : value,
  );
}
