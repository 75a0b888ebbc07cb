// @ts-check
// Each beat's intervals over the whole recording. A click shows that beat in the ECG.

const MOST_TREND_POINTS = 2000;

/** Each row's title, and its columns of intervals.csv with their labels. */
const TRENDS = /** @type {const} */ ([
  ["RR, ms", [["rr_ms", "RR"]]],
  ["QT, QTP, ms", [["qt_ms", "QT"], ["qtp_ms", "QTP"]]],
  ["QTc, QTPc, ms", [["qtc_ms", "QTc"], ["qtpc_ms", "QTPc"]]],
  ["ST, µV", [["st_uv", "ST"]]],
]);

whenSeen(byId("trends"), async () => {
  const csv = await readCsv("intervals.csv");
  const rows = csv.lines.map(cellsOf);

  /** @param {number[]} span In minutes. */
  const plot = ([from, to]) => {
    const inside = rows.filter((cells) => Number(cells[0]) >= from * 60_000 && Number(cells[0]) <= to * 60_000);
    const minutes = inside.map((cells) => Number(cells[0]) / 60_000);
    const traces = TRENDS.flatMap(([, columns], row) => columns.map(([column, name]) => {
      const index = csv.columns.indexOf(column);
      const points = thin(minutes, inside.map((cells) => parseFloat(cells[index])), MOST_TREND_POINTS);
      return { ...points, name, yaxis: `y${row ? row + 1 : ""}`, mode: "markers", marker: { size: 3 } };
    }));
    const xaxis = { range: [from, to], title: { text: "minutes" }, anchor: `y${TRENDS.length}` };
    return draw(byId("trends"), traces, { ...stacked(TRENDS.map(([title]) => title)), xaxis, legend: { orientation: "h", y: 1, yanchor: "bottom", itemsizing: "constant" } });
  };

  const whole = () => [0, duration / 60];
  const element = await plot(whole());
  element.on("plotly_click", (click) => dispatchEvent(new CustomEvent("jump", { detail: click.points[0].x * 60_000 })));
  element.on("plotly_relayout", (change) => {
    const span = changedSpan(change);
    if (span !== undefined) plot(span ?? whole());
  });
});
