// @ts-check
// A device's alarm list, and the strip around the chosen alarm.
import { call } from "./api.js";
import { byId, duration, fill, make } from "./drawing.js";
import { drawStrip, spanMs } from "./paper.js";

/** @typedef {import("./api.js").AlarmEvent} AlarmEvent */

const LISTED = 100;

const NAMES = new Map([["vf", "Ventricular fibrillation"], ["vt", "Ventricular tachycardia"], ["af", "Atrial fibrillation"],
  ["long_qt", "Long QT"], ["st_elevation", "ST elevation"], ["st_depression", "ST depression"]]);

const MEASURED = [["cause", ""], ["hr_bpm", " bpm"], ["qtc_ms", " ms QTc"], ["st_uv", " µV ST"], ["count", " in all"]];

/** The alarm that the user has picked. Until then the newest is shown. */
let chosenId = 0;

/** @param {string} kind */
export const alarmName = (kind) => NAMES.get(kind) ?? kind[0].toUpperCase() + kind.slice(1).replaceAll("_", " ");

/**
 * @param {string} device
 * @param {AlarmEvent[]} active The device's active alarms, which stay on the list however old they are.
 * @param {() => boolean} stillWanted False once the user has gone on to another device.
 */
export async function refreshAlarms(device, active, stillWanted) {
  /** @type {AlarmEvent[]} */
  const latest = (await call("events", { device, limit: LISTED })).items;
  const events = [...latest, ...active.filter((event) => !latest.some((other) => other.id === event.id))].sort((a, b) => b.active - a.active);
  const chosen = events.find((event) => event.id === chosenId) ?? events[0];
  if (!stillWanted()) {
    return;
  }

  fill(byId("alarm-rows"), [events, chosen?.id], () => events.map((event) => row(event, event === chosen)));
  byId("alarm-strip").hidden = !chosen;
  if (chosen) {
    await showStrip(chosen, stillWanted);
  }
}

/**
 * @param {AlarmEvent} event
 * @param {boolean} isChosen
 */
function row(event, isChosen) {
  const { alarm } = event;
  const lasted = event.active ? "going on" : alarm.end_ms === undefined ? "until the device stopped" : duration(alarm.end_ms - alarm.start_ms);
  const measured = MEASURED.filter(([key]) => key in alarm).map(([key, unit]) => alarm[key] + unit).join(", ");
  const seen = make("td", event.acknowledged_utc_ms ? `${event.acknowledged_by}, ${new Date(event.acknowledged_utc_ms).toLocaleString()}` : "");
  if (!event.acknowledged_utc_ms) {
    seen.append(Object.assign(make("button", "Acknowledge"), { onclick: () => acknowledge(event) }));
  }

  const element = make("tr", "", `priority-${alarm.priority}${event.active ? " active" : ""}`);
  const name = alarmName(alarm.kind) + (alarm.injected ? " (injected)" : "");
  element.append(...[new Date(event.utc_ms).toLocaleString(), name, lasted, measured].map((text) => make("td", text)), seen);
  element.ariaSelected = String(isChosen);
  element.tabIndex = 0;
  element.onclick = () => (chosenId = event.id);
  element.onkeydown = (key) => void (key.key === "Enter" && element.click());
  return element;
}

/** @param {AlarmEvent} event */
async function acknowledge(event) {
  byId("alarm-note").textContent = await call(`events/${event.id}/acknowledgement`, {}, "POST").then(() => "", (error) => `Not acknowledged: ${error.message}`);
}

/**
 * @param {AlarmEvent} event
 * @param {() => boolean} stillWanted
 */
async function showStrip({ alarm, device, utc_ms }, stillWanted) {
  const canvas = byId("alarm-ecg");
  const span = spanMs(canvas);
  const strip = await call(`devices/${device}/waveform`, { boot: alarm.boot, from_ms: alarm.start_ms - Math.round(span * 0.35), duration_ms: span });
  if (stillWanted()) {
    byId("alarm-caption").textContent = `${alarmName(alarm.kind)} at ${new Date(utc_ms).toLocaleTimeString()}`;
    drawStrip(canvas, strip, [alarm.start_ms, alarm.end_ms ?? Infinity]);
  }
}
