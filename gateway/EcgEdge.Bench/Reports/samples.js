// @ts-check
// The stages of the signal path, unpacked a minute at a time as they are looked at. StageChunks.cs packs them.

const CHUNK_MS = 60_000;
const KEPT_CHUNKS = 200;

/** @type {Map<string, Promise<{ times: Int32Array, values: Int32Array }>>} */
const chunks = new Map();

/** @param {HTMLElement | null} element */
async function unpack(element) {
  const bytes = new Uint8Array(element ? await inflate(bytesOf(element)).arrayBuffer() : new ArrayBuffer(0));
  const count = bytes.length / 6;
  const times = new Int32Array(count);
  const values = new Int32Array(count);
  for (let index = 0, time = 0, value = 0; index < count; index++) {
    const plane = (/** @type {number} */ number) => bytes[number * count + index];
    const zigzag = plane(2) | (plane(3) << 8) | (plane(4) << 16) | (plane(5) << 24);
    times[index] = time += plane(0) | (plane(1) << 8);
    values[index] = value = (value + ((zigzag >>> 1) ^ -(zigzag & 1))) | 0;
  }
  return { times, values };
}

/**
 * One stage between two times, in seconds. A NaN stands where samples are missing.
 * @param {string} stage
 * @param {number} from
 * @param {number} to
 * @param {number} scale
 */
async function samplesOf(stage, from, to, scale = 1) {
  /** @type {number[]} */
  const x = [];
  /** @type {number[]} */
  const y = [];
  if (chunks.size > KEPT_CHUNKS) chunks.clear();
  for (let minute = Math.max(0, Math.floor((from * 1000) / CHUNK_MS)); minute * CHUNK_MS <= to * 1000; minute++) {
    const id = `${stage}-${minute}`;
    const chunk = chunks.get(id) ?? unpack(document.getElementById(id));
    chunks.set(id, chunk);
    const { times, values } = await chunk;
    times.forEach((time, index) => {
      const seconds = (minute * CHUNK_MS + time) / 1000;
      if (seconds < from || seconds > to) return;
      if (seconds - x[x.length - 1] > 0.02) {
        x.push(seconds);
        y.push(NaN);
      }
      x.push(seconds);
      y.push(values[index] * scale);
    });
  }
  return { x, y };
}
