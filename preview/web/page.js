// Project text reaches the page only through textContent, so it can never become markup.

/**
 * @typedef {{name: string, label: string, kind: string, number: number, runs: boolean, address: number,
 *   bytes: number}} StoredObject
 * @typedef {{x: number, y: number, width: number, height: number, kind: string, down: number,
 *   up: number, name: string}} TouchArea
 * @typedef {{title: string, used: number, capacity: number, objects: StoredObject[]}} Memory
 * @typedef {{version: number, device: string, screen: string, stale: boolean, pages: number,
 *   page: number, hasInputs: boolean, inputs: number, outputs: number, brightness: number,
 *   millivolts: number[], replies: string[], memory: Memory, monochrome: boolean,
 *   recording: boolean, touchAreas: TouchArea[], trace: {text: string, faulty: boolean}[],
 *   diagnostics: {severity: string, text: string}[]}} State
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @param {string} tag
 * @param {string} text
 */
function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

const picture = /** @type {HTMLImageElement} */ (byId("screen"));
const inputBoxes = Array.from({ length: 8 }, (_, bit) =>
  Object.assign(document.createElement("input"), { type: "checkbox", title: `Input ${bit + 1}` }));

/** The colours of set and of clear dots in full light. They are impressions, not measurements. */
const panels = {
  "white on blue": [[235, 242, 255], [25, 60, 220]],
  "black on white": [[20, 20, 30], [225, 232, 235]],
  "black on yellow-green": [[20, 35, 10], [170, 205, 30]],
  "black on amber": [[35, 15, 0], [250, 165, 20]],
};

/** @type {State | undefined} */
let shown;
/** @type {{x: number, y: number} | undefined} */
let pointer;

/** @type {Promise<unknown>} */
let lastEvent = Promise.resolve();

/** Its message is edipc's own, and says what to do. */
class Refusal extends Error {}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function ask(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Refusal(await response.text());
  return response.json();
}

/** @param {unknown} error */
const explain = (error) => (error instanceof Refusal ? error.message : "edipc is not running");

/** @param {{message: string, failed?: boolean}} answer */
function showAnswer({ message, failed }) {
  byId("answer").textContent = message;
  byId("answer").className = failed ? "failed" : "";
}

/** @param {Record<string, string | number>} event */
async function post(event) {
  const body = new URLSearchParams(Object.entries(event).map(([key, value]) => [key, String(value)]));
  try {
    const answer = await ask("/event", { method: "POST", body });
    if (answer.message || event.type === "command") showAnswer(answer);
  } catch (error) {
    if (error instanceof Refusal) showAnswer({ message: error.message, failed: true });
  }
}

/**
 * Events go one after another, so that a release never overtakes its touch.
 * @param {Record<string, string | number>} event
 */
function send(event) {
  lastEvent = lastEvent.then(() => post(event));
}

/** Each of the display's dots gets the same whole number of the monitor's. */
function showZoom() {
  const { naturalWidth, naturalHeight } = picture;
  if (naturalWidth === 0) return;
  const stage = byId("stage");
  const frame = 12;
  const roomAcross = (stage.clientWidth - frame) / naturalWidth;
  const roomDown = (innerHeight - stage.offsetTop - frame) / naturalHeight;
  const fitting = Math.floor(Math.min(roomAcross, roomDown) * devicePixelRatio);
  const zoom = Number(field("zoom").value) || Math.max(1, fitting);
  picture.style.width = `${(naturalWidth * zoom) / devicePixelRatio}px`;
  picture.style.height = `${(naturalHeight * zoom) / devicePixelRatio}px`;
}

/** @param {{x: number, y: number}} dot */
function areaAt({ x, y }) {
  const holds = (/** @type {TouchArea} */ area) =>
    x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
  return shown?.touchAreas.filter(holds).pop();
}

/** @param {PointerEvent} event */
function dotAt(event) {
  const box = picture.getBoundingClientRect();
  const scale = picture.naturalWidth / box.width;
  const x = Math.max(0, Math.floor((event.clientX - box.left) * scale));
  const y = Math.max(0, Math.floor((event.clientY - box.top) * scale));
  return { x, y };
}

/** @param {PointerEvent} event */
const touch = (event) => send({ type: "touch", ...dotAt(event) });

async function describePointer() {
  const dot = pointer;
  if (!dot || !shown) return;
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(1, 1).getContext("2d"));
  context.drawImage(picture, -dot.x, -dot.y);
  const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
  byId("place").textContent = `${dot.x},${dot.y}`;
  byId("swatch").style.background = `rgb(${red} ${green} ${blue})`;
  byId("colour").textContent = shown.monochrome ? (red === 0 ? "set" : "clear") : `RGB ${red},${green},${blue}`;
  byId("key").textContent = areaAt(dot)?.name ?? "";
  /** @type {{place: string, text: string}} */
  const origin = await ask(`/dot?x=${dot.x}&y=${dot.y}`);
  if (dot !== pointer) return;
  byId("origin").textContent = origin.place && `drawn by ${origin.place}`;
  byId("line").textContent = origin.text;
}

/** The picture keeps the display's own values, and a filter lights it. */
function showLight() {
  if (!shown) return;
  // Even with the light off, enough stays to see what is there.
  const light = 0.15 + 0.0085 * shown.brightness;
  const [set, clear] = Object.values(panels)[/** @type {HTMLSelectElement} */ (byId("panel")).selectedIndex];
  const rows = [];
  for (const channel of [0, 1, 2]) {
    // A row of the matrix: the factors for red, green, blue and alpha, and what is added.
    const row = [0, 0, 0, 0, 0];
    row[channel] = shown.monochrome ? (light * (clear[channel] - set[channel])) / 255 : light;
    row[4] = shown.monochrome ? (light * set[channel]) / 255 : 0;
    rows.push(row);
  }
  byId("matrix").setAttribute("values", [...rows, [0, 0, 0, 1, 0]].flat().join(" "));
}

/** @param {TouchArea} area */
function outlineOf(area) {
  const box = element("div", "");
  box.append(element("span", area.name));
  box.style.left = `${(100 * area.x) / picture.naturalWidth}%`;
  box.style.width = `${(100 * area.width) / picture.naturalWidth}%`;
  box.style.top = `${(100 * area.y) / picture.naturalHeight}%`;
  box.style.height = `${(100 * area.height) / picture.naturalHeight}%`;
  return box;
}

function showTouchAreas() {
  byId("areas").hidden = !field("outline").checked;
  byId("areas").replaceChildren(...(shown?.touchAreas ?? []).map(outlineOf));
}

/**
 * It follows the newest line, and stands still while the user has scrolled back.
 * @param {State["trace"]} lines
 */
function showTrace(lines) {
  const pane = byId("trace");
  const following = pane.scrollTop + pane.clientHeight >= pane.scrollHeight - 4;
  if (!following) return;
  pane.replaceChildren(...lines.map(({ text, faulty }) => element("div", text, faulty ? "faulty" : "")));
  pane.scrollTop = pane.scrollHeight;
}

/** @param {StoredObject[]} objects */
function showMacros(objects) {
  const choices = new Map(objects.filter((object) => object.runs).reverse().map(({ kind, number, label, name }) =>
    [`${kind} ${number}`, label ? `${label} (${name})` : name]));
  const list = byId("macro");
  const signature = JSON.stringify([...choices]);
  if (list.dataset.signature === signature) return;
  // By its name, since its number may have changed.
  const nameIn = (/** @type {string} */ text) => text.split(" (")[0];
  const chosen = nameIn(/** @type {HTMLSelectElement} */ (list).selectedOptions[0]?.text ?? "");
  list.dataset.signature = signature;
  list.replaceChildren(...[...choices].reverse().map(([value, text]) => new Option(text, value, false, nameIn(text) === chosen)));
}

function connectControls() {
  picture.onpointerdown = (event) => {
    picture.setPointerCapture(event.pointerId);
    touch(event);
  };
  picture.onpointermove = (event) => {
    if (picture.hasPointerCapture(event.pointerId)) touch(event);
    const dot = dotAt(event);
    if (dot.x === pointer?.x && dot.y === pointer.y) return;
    pointer = dot;
    describePointer().catch(() => undefined);
  };
  picture.onload = () => {
    showZoom();
    showTouchAreas();
    describePointer().catch(() => undefined);
  };
  byId("zoom").onchange = showZoom;
  addEventListener("resize", showZoom);
  byId("trace").addEventListener("scrollend", () => showTrace(shown?.trace ?? []));
  byId("outline").onchange = showTouchAreas;
  byId("panel").append(...Object.keys(panels).map((name) => element("option", name)));
  byId("panel").onchange = showLight;
  byId("record").onclick = () => send({ type: shown?.recording ? "save" : "record" });
  byId("send").onsubmit = (event) => {
    event.preventDefault();
    send({ type: "command", text: field("command").value });
  };
  picture.onpointerup = picture.onpointercancel = () => send({ type: "release" });
  byId("restart").onclick = () => send({ type: "restart" });
  byId("run").onclick = () => {
    const [kind, value] = field("macro").value.split(" ");
    send({ type: "macro", kind, value });
  };
  byId("page").onchange = () => send({ type: "page", value: field("page").value });
  byId("inputs").append(...inputBoxes);
  byId("inputs").onchange = () =>
    send({ type: "inputs", value: inputBoxes.reduce((sum, box, bit) => sum | (Number(box.checked) << bit), 0) });
  for (const channel of [1, 2]) {
    const slider = field(`analog${channel}`);
    slider.oninput = () => send({ type: "analog", channel, value: slider.value });
  }
}

/** @param {Memory} memory */
function showMemory(memory) {
  document.title = memory.title || "edipc";
  byId("title").textContent = document.title;
  Object.assign(byId("meter"), { max: memory.capacity, value: memory.used });
  byId("used").textContent = `${memory.used.toLocaleString("en")} of ${memory.capacity.toLocaleString("en")} bytes`;
  byId("objects").replaceChildren(...memory.objects.map((object) => {
    const row = element("tr", "");
    const address = `$${object.address.toString(16).toUpperCase().padStart(6, "0")}`;
    row.append(...[address, object.name, object.label, String(object.bytes)].map((text) => element("td", text)));
    return row;
  }));
}

/** @param {State} state */
function showControls(state) {
  byId("pages").hidden = state.pages < 2;
  byId("panels").hidden = !state.monochrome;
  Object.assign(byId("record"), { textContent: state.recording ? "Stop and save" : "Record", className: state.recording ? "on" : "" });
  showMacros(state.memory.objects);
  if (byId("page").childElementCount !== state.pages) {
    byId("page").replaceChildren(...Array.from({ length: state.pages }, (_, page) => element("option", String(page))));
  }
  field("page").value = String(state.page);
  byId("ports").hidden = !state.hasInputs;
  for (const [bit, box] of inputBoxes.entries()) box.checked = ((state.inputs >> bit) & 1) === 1;
  state.millivolts.forEach((level, index) => {
    const slider = field(`analog${index + 1}`);
    if (document.activeElement !== slider) slider.value = String(level);
    byId(`volts${index + 1}`).textContent = `${level} mV`;
  });
  byId("outputs").textContent = `Outputs %${state.outputs.toString(2).padStart(8, "0")}, backlight ${state.brightness} %`;
}

/** @param {State} state */
function show(state) {
  shown = state;
  picture.src = state.screen;
  showLight();
  showTouchAreas();
  picture.classList.toggle("stale", state.stale);
  byId("device").textContent = state.device;
  byId("status").textContent = state.stale ? "The build failed; this is the last good screen" : "";
  byId("diagnostics").replaceChildren(...state.diagnostics.map(({ severity, text }) => element("pre", text, severity)));
  byId("replies").textContent = state.replies.join("\n");
  byId("replies").scrollTop = byId("replies").scrollHeight;
  showTrace(state.trace);
  showControls(state);
  showMemory(state.memory);
}

connectControls();
for (let seen = 0; ;) {
  try {
    /** @type {State} */
    const state = await ask(`/state?seen=${seen}`);
    if (state.version !== seen) show(state);
    seen = state.version;
  } catch (error) {
    byId("status").textContent = explain(error);
    seen = 0;
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}
