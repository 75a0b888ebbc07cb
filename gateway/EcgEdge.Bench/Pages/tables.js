// @ts-check
// The page's tables. They are held once, as CSV files in a ZIP archive, which is also what "save all" saves.

const PAGE_ROWS = 20;

/** @typedef {{ columns: string[], lines: string[] }} Csv */

/** @param {Element} element Holds base64. */
function bytesOf(element) {
  const text = atob(element.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
function inflate(bytes) {
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")));
}

const archive = bytesOf(byId("archive"));

/**
 * Walks the archive's entries. Each has a 30-byte header, a name and extra fields, and then its data.
 * @param {string} name
 */
function fileText(name) {
  const view = new DataView(archive.buffer);
  for (let at = 0; ;) {
    const nameEnd = at + 30 + view.getUint16(at + 26, true);
    const start = nameEnd + view.getUint16(at + 28, true);
    const end = start + view.getUint32(at + 18, true);
    if (new TextDecoder().decode(archive.subarray(at + 30, nameEnd)) === name) return inflate(archive.subarray(start, end)).text();
    at = end;
  }
}

/**
 * @param {string} name
 * @returns {Promise<Csv>}
 */
async function readCsv(name) {
  const lines = (await fileText(name)).split("\n").slice(0, -1);
  return { columns: cellsOf(lines[0]), lines: lines.slice(1) };
}

/** @param {string} line */
function cellsOf(line) {
  if (!line.includes('"')) return line.split(",");
  return [...`${line},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)].map((cell) => cell[1]?.replaceAll('""', '"') ?? cell[2]);
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
function save(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = `${document.title}.${name}`;
  link.click();
}

/**
 * @param {Element} parent
 * @param {string} label
 * @param {() => void} action
 */
function addButton(parent, label, action) {
  return parent.appendChild(Object.assign(document.createElement("button"), { textContent: label, onclick: action }));
}

/**
 * A time in the column that the table names becomes a button, which asks the page to show that moment.
 * @param {HTMLElement} element
 * @param {Csv} csv
 * @param {number} first
 */
function pageOfRows(element, csv, first) {
  const rows = csv.lines.slice(first, first + PAGE_ROWS).map(cellsOf);
  const styles = csv.columns.map((_, column) => (rows.some((cells) => Number.isNaN(Number(cells[column]))) ? "words" : ""));
  const table = document.createElement("table");
  table.createTHead().insertRow().append(
    ...csv.columns.map((name, column) => Object.assign(document.createElement("th"), { textContent: name, className: styles[column] })));
  const body = table.createTBody();
  for (const cells of rows) {
    const row = body.insertRow();
    cells.forEach((text, column) => {
      const cell = Object.assign(row.insertCell(), { className: styles[column] });
      if (csv.columns[column] === element.dataset.jump) addButton(cell, text, () => dispatchEvent(new CustomEvent("jump", { detail: text })));
      else cell.textContent = text;
    });
  }
  return table;
}

/** @param {HTMLElement} element */
async function showTable(element) {
  const name = element.dataset.file ?? "";
  const csv = await readCsv(name);
  const [bar, rows] = element.children;
  const place = document.createElement("span");
  const last = Math.max(0, Math.ceil(csv.lines.length / PAGE_ROWS) - 1) * PAGE_ROWS;
  let first = 0;

  /** @param {number} to */
  const turn = (to) => {
    first = Math.max(0, Math.min(to, last));
    place.textContent = `${first + 1} to ${Math.min(first + PAGE_ROWS, csv.lines.length)} of ${csv.lines.length}`;
    rows.replaceChildren(csv.lines.length ? pageOfRows(element, csv, first) : "None.");
  };

  bar.replaceChildren(bar.children[0]);
  if (last > 0) {
    bar.append(place);
    addButton(bar, "First", () => turn(0));
    addButton(bar, "Previous", () => turn(first - PAGE_ROWS));
    addButton(bar, "Next", () => turn(first + PAGE_ROWS));
    addButton(bar, "Last", () => turn(last));
  }
  addButton(bar, "Save CSV", async () => save(name, await fileText(name)));
  turn(0);
}

for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".table"))) {
  whenSeen(element, () => showTable(element));
}

for (const heading of document.querySelectorAll("h2")) {
  byId("contents").append(Object.assign(document.createElement("a"), { textContent: heading.textContent, href: `#${heading.id}` }));
}

if (document.querySelector(".table")) addButton(byId("contents"), "Save all tables", () => save("tables.zip", archive));
