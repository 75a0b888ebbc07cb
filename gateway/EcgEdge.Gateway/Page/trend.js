// @ts-check
// One measurement over time.
import { line, surface } from "./drawing.js";

const LEFT = 36;
const BOTTOM = 18;
const TOP = 8;

/** A line is broken where no beat was measured for this long, or for two steps. */
const LONGEST_JOIN_MS = 5000;

/** @param {number} utcMs */
const clock = (utcMs) => new Date(utcMs).toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" });

/**
 * @param {HTMLElement} canvas
 * @param {import("./api.js").Trends} trends
 * @param {string} key
 * @param {number[]} usual The range that the axis always covers, so that small changes look small.
 */
export function drawTrend(canvas, trends, key, usual) {
  const { pen, width, height } = surface(canvas);
  const known = trends.points.filter((point) => point[key] !== null);
  const values = [...usual, ...known.map((point) => point[key])];
  const [low, high] = [Math.floor(Math.min(...values) / 20) * 20, Math.ceil(Math.max(...values) / 20) * 20];
  const x = (/** @type {number} */ ms) => LEFT + Math.max(0, (ms - trends.from_utc_ms) / (trends.to_utc_ms - trends.from_utc_ms)) * (width - LEFT);
  const y = (/** @type {number} */ value) => TOP + ((high - value) / (high - low)) * (height - TOP - BOTTOM);

  pen.fillStyle = "#5d6877";
  pen.fillText(clock(trends.from_utc_ms), LEFT, height - 2);
  pen.textAlign = "right";
  pen.fillText(clock(trends.to_utc_ms), width, height - 2);
  for (const value of [low, (low + high) / 2, high]) {
    line(pen, [[LEFT, y(value)], [width, y(value)]], "#e6eaee", 1);
    pen.fillText(String(value), LEFT - 6, y(value) + 4);
  }

  const joinMs = Math.max(LONGEST_JOIN_MS, 2 * trends.step_ms);
  const points = known.flatMap((point, i) => {
    const here = [x(point.utc_ms), y(point[key])];
    return i > 0 && point.utc_ms - known[i - 1].utc_ms <= joinMs ? [here] : [null, [here[0] - 1.5, here[1]], here];
  });
  line(pen, points, "#1f5fa8", 1.8);
}
