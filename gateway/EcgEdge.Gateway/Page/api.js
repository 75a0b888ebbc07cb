// @ts-check
// The gateway's HTTP API, and the shapes of its answers.

/** @typedef {Record<string, any>} Payload An MQTT message. */
/** @typedef {{id: string, boot: number, age_ms: number, state: ?Payload, status: ?Payload}} Device */
/** @typedef {{from_ms: number, duration_ms: number, rate_hz: ?number, samples_uv: (?number)[], beats: Payload[]}} Strip */
/** @typedef {{from_utc_ms: number, to_utc_ms: number, step_ms: number, points: Payload[]}} Trends */
/** @typedef {{id: number, device: string, utc_ms: number, active: number, alarm: Payload, acknowledged_by: ?string, acknowledged_utc_ms: ?number}} AlarmEvent */

const TIMEOUT_MS = 5000;

/**
 * @param {string} path
 * @param {Record<string, string | number>} [query]
 * @param {string} [method]
 * @returns {Promise<any>}
 */
export async function call(path, query = {}, method = "GET") {
  // Built from parts, because fetch refuses an address that has a login in it.
  const url = new URL(`api/v1/${path}`, location.origin + location.pathname);
  for (const [name, value] of Object.entries(query)) {
    url.searchParams.set(name, String(value));
  }

  const response = await fetch(url, { method, signal: AbortSignal.timeout(TIMEOUT_MS) });
  const body = await response.json();
  if (!response.ok) {
    throw new Error(body.detail);
  }

  return body;
}
