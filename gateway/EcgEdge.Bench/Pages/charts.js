// @ts-check
/// <reference path="plotly.d.ts" />
// Draws with plotly.js. The scripts of a page share one scope.

const COLOURS = ["#1d2733", "#d1495b", "#0b72b9", "#2a9d6f", "#e08a00", "#8457b3"];

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {HTMLElement} element
 * @param {object[]} traces
 * @param {object} layout
 */
function draw(element, traces, layout) {
  const base = {
    colorway: COLOURS,
    font: { family: "system-ui, sans-serif", size: 12 },
    margin: { l: 64, r: 16, t: 34, b: 42 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
  };
  const picture = { format: "png", scale: 2, filename: `${document.title} ${element.dataset.name ?? element.id}` };
  return Plotly.react(element, traces, { ...base, ...layout }, { responsive: true, displaylogo: false, showSendToCloud: false, toImageButtonOptions: picture });
}

/**
 * Puts off work until its element nears the screen, so that a long page opens at once.
 * @param {Element} element
 * @param {() => void} work
 */
function whenSeen(element, work) {
  const observer = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.isIntersecting)) {
      observer.disconnect();
      work();
    }
  }, { rootMargin: "400px" });
  observer.observe(element);
  addEventListener("beforeprint", work, { once: true });
}

/**
 * At most about `most` points that look like all of them: the lowest and the highest of each run.
 * @param {number[]} x
 * @param {number[]} y NaN breaks the line.
 * @param {number} most
 */
function thin(x, y, most) {
  const run = Math.ceil((2 * x.length) / most);
  if (run <= 2) return { x, y };
  /** @type {number[]} */
  const kept = [];
  for (let start = 0; start < x.length; start += run) {
    let low = start;
    let high = start;
    for (let index = start; index < Math.min(start + run, x.length); index++) {
      if (y[index] < y[low] || Number.isNaN(y[low])) low = index;
      if (y[index] > y[high] || Number.isNaN(y[high])) high = index;
    }
    kept.push(Math.min(low, high), Math.max(low, high));
  }
  return { x: kept.map((index) => x[index]), y: kept.map((index) => y[index]) };
}

/**
 * The span of the x axis after a zoom or a pan; null for "show all"; undefined if that axis did not change.
 * @param {Record<string, unknown>} change
 * @returns {number[] | null | undefined}
 */
function changedSpan(change) {
  if (change["xaxis.autorange"]) return null;
  const span = change["xaxis.range"] ?? [change["xaxis.range[0]"], change["xaxis.range[1]"]];
  return Array.isArray(span) && span.every((end) => typeof end === "number") ? span : undefined;
}

/**
 * Layout for rows of plots over one x axis.
 * @param {string[]} titles One for each row, from the top.
 */
function stacked(titles) {
  return Object.fromEntries(titles.map((text, row) => [
    `yaxis${row ? row + 1 : ""}`,
    { title: { text }, domain: [1 - (row + 0.92) / titles.length, 1 - row / titles.length], fixedrange: true, zeroline: false },
  ]));
}

for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".figure"))) {
  const { traces, layout } = JSON.parse(element.dataset.figure ?? "");
  whenSeen(element, () => draw(element, traces, layout));
}
