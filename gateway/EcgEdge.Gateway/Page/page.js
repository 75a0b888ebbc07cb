// @ts-check
// Asks the gateway again and again, and shows the device that the address names after its "#".
import { alarmName, refreshAlarms } from "./alarms.js";
import { call } from "./api.js";
import { byId, duration, fill, make } from "./drawing.js";
import { drawStrip, spanMs } from "./paper.js";
import { drawTrend } from "./trend.js";

/** @typedef {import("./api.js").Device} Device */

/** A device sends its state at least every 5 s. */
const STALE_MS = 8000;
const MOST_LISTED = 5000;
const TREND_POINTS = 150;
const USUAL_RANGES = { hr_bpm: [40, 120], qtc_ms: [360, 480], st_uv: [-100, 100] };

/** @type {Device[]} */
let devices = [];
/** @type {import("./api.js").AlarmEvent[]} */
let activeEvents = [];
/** @type {?{device: Device, atMs: number}} */
let shown = null;
/** @type {Map<Function, string>} */
const failures = new Map();

const chosenId = () => (devices.find((device) => device.id === location.hash.slice(1)) ?? devices[0])?.id;
const activeOf = (/** @type {string} */ id) => activeEvents.filter((event) => event.device === id);
const isOffline = (/** @type {Device} */ device) => device.status?.online === 0;

async function refreshDevices() {
  devices = (await call("devices", { limit: MOST_LISTED })).items;
  activeEvents = (await call("events", { active: 1, limit: MOST_LISTED })).items;
  byId("empty").hidden = devices.length > 0;
  byId("monitor").hidden = devices.length === 0;
  document.title = activeEvents.length > 0 ? `(${activeEvents.length}) EcgEdge` : "EcgEdge";

  // From here on, a device that is heard later cannot take the place of the one being watched.
  const current = chosenId();
  if (current && !location.hash) {
    history.replaceState(null, "", `#${current}`);
  }

  // Acknowledging quiets all but the highest priority, so a device that has been put away does not stay red.
  const alarmed = new Set(activeEvents.filter((event) => !event.acknowledged_by || event.alarm.priority === 3).map((event) => event.device));
  const links = devices
    .map((device) => ({ id: device.id, look: alarmed.has(device.id) ? "alarmed" : isOffline(device) || device.age_ms > STALE_MS ? "stale" : "" }))
    .sort((a, b) => Number(b.look === "alarmed") - Number(a.look === "alarmed"));
  fill(byId("devices"), [links, current], () =>
    links.map(({ id, look }) => Object.assign(make("a", id, look), { href: `#${id}`, ariaCurrent: String(id === current) })));
}

/** @param {string} id */
async function refreshLive(id) {
  const canvas = byId("ecg");
  const askedAtMs = Date.now();
  const [device, strip] = await Promise.all([call(`devices/${id}`), call(`devices/${id}/waveform`, { duration_ms: spanMs(canvas) })]);
  if (id === chosenId()) {
    shown = { device, atMs: askedAtMs };
    drawStrip(canvas, strip);

    // The waveform can stop, or be switched off, while the rest goes on.
    canvas.classList.toggle("stale", device.state?.t_ms - (strip.from_ms + strip.duration_ms) > STALE_MS);
    showVitals();
  }
}

/** @param {string} id */
async function refreshTrends(id) {
  const durationMs = 60_000 * Number(/** @type {HTMLSelectElement} */ (byId("span")).value);
  const trends = await call(`devices/${id}/trends`, { duration_ms: durationMs, step_ms: durationMs / TREND_POINTS });
  if (id === chosenId()) {
    Object.entries(USUAL_RANGES).forEach(([key, usual]) => drawTrend(byId(`trend-${key}`), trends, key, usual));
  }
}

// Runs on the page's own clock too, so the numbers go when the gateway stops answering.
function showVitals() {
  if (!shown) {
    return;
  }

  const { device, atMs } = shown;
  const ageMs = device.age_ms + Date.now() - atMs;
  const stale = isOffline(device) || ageMs > STALE_MS;
  const state = stale || device.state?.boot !== device.boot ? {} : device.state;
  byId("monitor").classList.toggle("stale", stale);
  byId("device-name").textContent = device.id;
  byId("freshness").textContent = !stale ? "Live" : `${device.status?.stopped ? "Stopped" : isOffline(device) ? "Offline" : "No data"}, last heard ${duration(ageMs)} ago`;
  byId("injected").hidden = !state.injected;
  Object.keys(USUAL_RANGES).forEach((key) => (byId(key).textContent = state[key] ?? "–"));
  const alarms = activeOf(device.id).map((event) => event.alarm);
  fill(byId("active-alarms"), alarms, () => alarms.map((alarm) => make("span", alarmName(alarm.kind), `tag priority-${alarm.priority}`)));
}

/**
 * Starts a job that repeats, each run after the last has ended. Returns a way to run it out of turn.
 * @param {number} pauseMs
 * @param {() => unknown} job
 */
function repeat(pauseMs, job) {
  async function run() {
    try {
      await job();
      failures.delete(job);
    } catch (error) {
      failures.set(job, /** @type {Error} */ (error).message);
    }

    byId("notice").hidden = failures.size === 0;
    byId("notice").textContent = `The gateway does not answer, so nothing here is current. ${[...failures.values()][0] ?? ""}`;
  }

  const loop = () => run().then(() => setTimeout(loop, pauseMs));
  loop();
  return run;
}

/** @param {(id: string) => unknown} job */
const forChosen = (job) => () => chosenId() && job(chosenId());

await refreshDevices().catch(() => {});
repeat(1000, refreshDevices);
const views = [
  repeat(250, forChosen(refreshLive)),
  repeat(3000, forChosen(refreshTrends)),
  repeat(1000, forChosen((id) => refreshAlarms(id, activeOf(id), () => id === chosenId()))),
];
const refreshViews = () => views.forEach((run) => run());
setInterval(showVitals, 500);
addEventListener("hashchange", refreshViews);
byId("span").onchange = refreshViews;
byId("alarm-rows").onclick = refreshViews;
