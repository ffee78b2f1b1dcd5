// Project text reaches the page only through textContent, so it can never become markup.

/**
 * @typedef {{name: string, label: string, address: number, bytes: number}} StoredObject
 * @typedef {{title: string, used: number, capacity: number, objects: StoredObject[]}} Memory
 * @typedef {{version: number, device: string, screen: string, stale: boolean, pages: number,
 *   page: number, hasInputs: boolean, inputs: number, outputs: number, brightness: number,
 *   millivolts: number[], replies: string[], memory: Memory,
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

/** @type {Promise<unknown>} */
let lastEvent = Promise.resolve();

/**
 * Events go one after another, so that a release never overtakes its touch.
 * @param {Record<string, string | number>} event
 */
function send(event) {
  const body = new URLSearchParams(Object.entries(event).map(([key, value]) => [key, String(value)]));
  lastEvent = lastEvent.then(() => fetch("/event", { method: "POST", body })).catch(() => undefined);
}

/** @param {PointerEvent} event */
function touch(event) {
  const box = picture.getBoundingClientRect();
  const scale = picture.naturalWidth / box.width;
  const x = Math.max(0, Math.floor((event.clientX - box.left) * scale));
  const y = Math.max(0, Math.floor((event.clientY - box.top) * scale));
  send({ type: "touch", x, y });
}

function connectControls() {
  picture.onpointerdown = (event) => {
    picture.setPointerCapture(event.pointerId);
    touch(event);
  };
  picture.onpointermove = (event) => picture.hasPointerCapture(event.pointerId) && touch(event);
  picture.onpointerup = picture.onpointercancel = () => send({ type: "release" });
  byId("restart").onclick = () => send({ type: "restart" });
  byId("run").onclick = () => send({ type: "macro", value: field("macro").value });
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
  picture.src = state.screen;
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
