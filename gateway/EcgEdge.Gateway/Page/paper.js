// @ts-check
// An ECG strip on the usual paper: a small square is 40 ms by 0.1 mV.
import { line, surface } from "./drawing.js";

const PX_PER_MM = 4;
const MM_PER_SECOND = 25;
const PX_PER_MS = (PX_PER_MM * MM_PER_SECOND) / 1000;

/** Each wave: its letter, the keys of its onset, peak and end, and its colour. */
const WAVES = [
  ["P", "p_on_ms", "p_ms", "p_off_ms", "#1f5fa8"],
  ["R", "qrs_on_ms", "r_ms", "qrs_off_ms", "#b3261e"],
  ["T", "", "t_ms", "t_off_ms", "#1a7238"],
  ["", "", "q_ms", "", "#b3261e"],
  ["", "", "s_ms", "", "#b3261e"],
];

/**
 * How much signal fits a canvas.
 * @param {HTMLElement} canvas
 */
export const spanMs = (canvas) => Math.max(1000, Math.floor(canvas.clientWidth / PX_PER_MS / 200) * 200);

/**
 * @param {HTMLElement} canvas
 * @param {import("./api.js").Strip} strip
 * @param {number[]} [shadedMs] The start and end of a stretch to mark.
 */
export function drawStrip(canvas, strip, shadedMs) {
  const { pen, width, height } = surface(canvas);
  const x = (/** @type {number} */ ms) => (ms - strip.from_ms) * PX_PER_MS;
  drawGrid(pen, width, height);
  if (shadedMs) {
    pen.fillStyle = "rgb(255 196 0 / 16%)";
    pen.fillRect(x(shadedMs[0]), 0, Math.min(width, x(shadedMs[1])) - x(shadedMs[0]), height);
  }

  const sorted = /** @type {number[]} */ (strip.samples_uv.filter((uv) => uv !== null)).sort((a, b) => a - b);
  pen.fillStyle = "#5d6877";
  if (!strip.rate_hz || sorted.length === 0) {
    pen.fillText("No waveform is stored for this time.", 12, 22);
    return;
  }

  // The usual gain, or a half or a quarter of it where the signal would leave the paper.
  const baseUv = sorted[sorted.length >> 1];
  const baseY = height * 0.65;
  const reach = Math.max((sorted[sorted.length - 1] - baseUv) / baseY, (baseUv - sorted[0]) / (height - baseY));
  const mmPerMv = [10, 5].find((gain) => (reach * gain * PX_PER_MM) / 1000 <= 1) ?? 2.5;
  pen.fillText(`${MM_PER_SECOND} mm/s   ${mmPerMv} mm/mV`, 8, height - 8);

  const stepMs = 1000 / strip.rate_hz;
  const points = strip.samples_uv.map((uv, i) => (uv === null ? null : [i * stepMs * PX_PER_MS, baseY - ((uv - baseUv) / 1000) * mmPerMv * PX_PER_MM]));
  line(pen, points, "#1c2430", 1.4);
  for (const beat of strip.beats) {
    markBeat(pen, beat, (key) => points[Math.round((beat[key] - strip.from_ms) / stepMs)]);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} width
 * @param {number} height
 */
function drawGrid(pen, width, height) {
  pen.fillStyle = "#fffafa";
  pen.fillRect(0, 0, width, height);
  for (const [stepMm, colour] of /** @type {[number, string][]} */ ([[1, "#fbe9e9"], [5, "#f0bcbc"]])) {
    pen.fillStyle = colour;
    for (let at = 0; at <= Math.max(width, height); at += stepMm * PX_PER_MM) {
      pen.fillRect(at, 0, 1, height);
      pen.fillRect(0, at, width, 1);
    }
  }
}

/**
 * A dot at each peak and a tick at each onset and end. The beat's class stands at the top.
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./api.js").Payload} beat
 * @param {(key: string) => ?number[]} pointOf
 */
function markBeat(pen, beat, pointOf) {
  pen.textAlign = "center";
  for (const [letter, onset, peak, end, colour] of WAVES) {
    pen.fillStyle = colour;
    for (const edge of [pointOf(onset), pointOf(end)]) {
      if (edge) {
        pen.fillRect(edge[0] - 0.5, edge[1] - 6, 1, 12);
      }
    }

    const top = pointOf(peak);
    if (top) {
      pen.fillRect(top[0] - 2, top[1] - 2, 4, 4);
      pen.fillText(letter, top[0], beat[peak.replace("_ms", "_uv")] < 0 ? top[1] + 15 : top[1] - 8);
    }
  }

  const r = pointOf("r_ms");
  if (r && beat.class) {
    pen.fillStyle = beat.class === "N" ? "#5d6877" : "#b3261e";
    pen.fillText(beat.class, r[0], 15);
  }
}
