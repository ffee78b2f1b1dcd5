// A host for `preview --run`: `node test_host.js MANNER PORT`. It keeps a count that key 1 raises,
// and frames its packets as the data sheet says, with no code of edipc's.
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const [manner, port] = process.argv.slice(2);
const [ESC, ACK, DC1, DC2] = [0x1b, 0x06, 0x11, 0x12];

const socket = connect({ host: "127.0.0.1", port: Number(port.split(":").at(-1)), noDelay: true });
/** @type {number[]} */
const received = [];
socket.on("data", (bytes) => received.push(...bytes));
socket.on("close", () => process.exit(0));

/** @param {number} count */
async function read(count) {
  while (received.length < count) await once(socket, "data");
  return received.splice(0, count);
}

/**
 * @param {number} start
 * @param {number[]} data
 */
async function sendPacket(start, data) {
  if (manner === "erratic") await sleep(Math.random() * 20);
  const packet = [start, data.length, ...data];
  socket.write(Buffer.from([...packet, packet.reduce((sum, byte) => sum + byte) & 255]));
  const [answer] = await read(1);
  if (answer !== ACK) process.exit(9);
}

/** @param {string} command In the display's ASCII mode. */
const send = (command) => sendPacket(DC1, [...Buffer.from(`${command}\r`, "latin1")]);

/** Gives the codes of the keys that were pressed. */
async function poll() {
  await sendPacket(DC2, ["S".charCodeAt(0)]);
  const [, length] = await read(2);
  const data = await read(length + 1);
  return data.filter((_, at) => at < length && data[at - 3] === ESC);
}

/**
 * Two packets, so that a test could look in between.
 * @param {string} text
 */
async function show(text) {
  await send("#RL 200,0,399,49");
  await send(`#ZL 200,10,${text}`);
}

let count = 0;

/** @param {number} key */
async function answerKey(key) {
  if (manner === "crashing") process.abort();
  if (manner === "hanging") await sleep(3_600_000);
  if (key === 2) await send('#AT 0,100,99,149,3,0,Later');
  if (key !== 1) return;
  if (manner === "doubling") await show(`Count ${++count}`);
  await show(`Count ${++count}`);
  if (manner === "failing-last") process.exit(4);
}

if (manner === "plain") {
  socket.write("#ZL 200,10,Count 0\r");
} else {
  if (manner === "careless") await send("#ZL 470,10,Far out\r#MN 99\r#AT 50,20,150,70,9,0,");
  await show("Count 0");
  if (manner === "unfinished") await sendPacket(DC1, [...Buffer.from("#ZL 0,60,Open")]);
  if (manner === "one-shot") process.exit(0);
  while (manner !== "write-only") {
    for (const key of await poll()) await answerKey(key);
    if (manner === "restless") await send(`#ZL 200,100,${Date.now()}`);
  }
}
