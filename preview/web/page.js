// Project text reaches the page only through textContent, so it can never become markup.

/**
 * @typedef {{name: string, label: string, kind: string, number: number, runs: boolean, address: number,
 *   bytes: number}} StoredObject
 * @typedef {{x: number, y: number, width: number, height: number, kind: string, down: number,
 *   up: number}} TouchArea
 * @typedef {{title: string, used: number, capacity: number, objects: StoredObject[]}} Memory
 * @typedef {{version: number, device: string, screen: string, stale: boolean, pages: number,
 *   page: number, hasInputs: boolean, inputs: number, outputs: number, brightness: number,
 *   millivolts: number[], replies: string[], memory: Memory, monochrome: boolean,
 *   recording: boolean, touchAreas: TouchArea[],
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

/**
 * Events go one after another, so that a release never overtakes its touch.
 * @param {Record<string, string | number>} event
 */
function send(event) {
  const body = new URLSearchParams(Object.entries(event).map(([key, value]) => [key, String(value)]));
  lastEvent = lastEvent.then(async () => {
    /** @type {{message: string, failed?: boolean}} */
    const answer = await (await fetch("/event", { method: "POST", body })).json();
    if (answer.message || event.type === "command") {
      Object.assign(byId("answer"), { textContent: answer.message, className: answer.failed ? "failed" : "" });
    }
  }).catch(() => undefined);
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
  /** @type {{place: string, text: string}} */
  const origin = await (await fetch(`/dot?x=${dot.x}&y=${dot.y}`)).json();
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
  const rows = [0, 1, 2].map((channel) => {
    const [slope, floor] = shown?.monochrome ? [(clear[channel] - set[channel]) / 255, set[channel] / 255] : [1, 0];
    return [0, 1, 2, 3, 4].map((column) => light * (column === channel ? slope : column === 4 ? floor : 0));
  });
  byId("matrix").setAttribute("values", [...rows, [0, 0, 0, 1, 0]].flat().join(" "));
}

function showTouchAreas() {
  byId("areas").hidden = !field("outline").checked;
  byId("areas").replaceChildren(...(shown?.touchAreas ?? []).map(({ x, y, width, height, kind, down, up }) => {
    const box = element("div", "");
    box.append(element("span", down || up ? `${kind} ${down}${up ? `/${up}` : ""}` : kind));
    const [left, right] = [x, width].map((dots) => `${(100 * dots) / picture.naturalWidth}%`);
    const [top, bottom] = [y, height].map((dots) => `${(100 * dots) / picture.naturalHeight}%`);
    Object.assign(box.style, { left, top, width: right, height: bottom });
    return box;
  }));
}

/** @param {StoredObject[]} objects */
function showMacros(objects) {
  const choices = new Map(objects.filter((object) => object.runs).reverse().map(({ kind, number, label, name }) =>
    [`${kind} ${number}`, label ? `${label} (${name})` : name]));
  const list = byId("macro");
  const signature = JSON.stringify([...choices]);
  if (list.dataset.signature === signature) return;
  const chosen = field("macro").value;
  list.dataset.signature = signature;
  list.replaceChildren(...[...choices].reverse().map(([value, text]) => new Option(text, value, false, value === chosen)));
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
    showTouchAreas();
    describePointer().catch(() => undefined);
  };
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
  document.title = byId("title").textContent = memory.title || "edipc";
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
  inputBoxes.forEach((box, bit) => (box.checked = ((state.inputs >> bit) & 1) === 1));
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
  showControls(state);
  showMemory(state.memory);
}

connectControls();
for (let seen = 0; ;) {
  try {
    /** @type {State} */
    const state = await (await fetch(`/state?seen=${seen}`)).json();
    if (state.version !== seen) show(state);
    seen = state.version;
  } catch {
    byId("status").textContent = "edipc is not running";
    seen = 0;
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}
