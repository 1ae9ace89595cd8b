// One radio does a little of everything, against a gateway that runs ../gateway.yaml.
// Usage: IWF_TOKEN=... node tour.js [URL [SPEECH]]
// SPEECH is a file of raw audio: 8 kHz, 16-bit, little-endian, mono. Without it, a tone is sent.

import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Gateway } from "./gateway.js";

/** @import { Address, Alarm } from "./protocol.js" */

const TALKGROUP = 7;
const ENGINE_5 = 51;
const DISPATCH = 1000;
const HERE = { latitude: -33.8568, longitude: 151.2153 };
const FRAME_BYTES = 320;

const [url = "ws://127.0.0.1:8765", speechFile] = process.argv.slice(2);
const token = process.env.IWF_TOKEN;
if (!token) {
  console.error("Set IWF_TOKEN to the token in the gateway's settings.");
  process.exit(2);
}
const speech = speechFile ? readFileSync(speechFile) : tone();
const gateway = new Gateway({ url, token });

/** A second of 440 Hz. */
function tone() {
  const samples = Buffer.alloc(50 * FRAME_BYTES);
  for (let i = 0; 2 * i < samples.length; i++) {
    samples.writeInt16LE(8000 * Math.sin((2 * Math.PI * 440 * i) / 8000), 2 * i);
  }
  return samples;
}

function* frames() {
  for (let at = 0; at + FRAME_BYTES <= speech.length; at += FRAME_BYTES) {
    yield speech.subarray(at, at + FRAME_BYTES);
  }
}

/** @param {Address} address */
function name(address) {
  return address.call === undefined ? `talkgroup ${address.talkgroup}` : `call ${address.call}`;
}

/** What comes from the gateway. A real client passes each of these to its radio system. */
function listen() {
  /** @type {Map<string, {unit: number, frames: number}>} */
  const onAir = new Map();
  gateway.on("transmit", (request) => {
    onAir.set(name(request), { unit: request.unit, frames: 0 });
    gateway.send("grant", request);
  });
  gateway.on("voice", (voice) => {
    const talker = onAir.get(name(voice));
    if (talker) {
      talker.frames++;
    }
  });
  gateway.on("transmit-end", (end) => {
    const talker = onAir.get(name(end));
    onAir.delete(name(end));
    console.log(`Heard unit ${talker?.unit} on ${name(end)}: ${talker?.frames} frames`);
  });
  gateway.on("not-heard", (address) => console.log(`Nobody heard that on ${name(address)}`));
  gateway.on("urgency", (event) => console.log(`Now ${event.urgency} on ${name(event)}`));
  gateway.on("call", ({ call }) => gateway.send("refuse", { call, reason: "busy" }));
  gateway.on("alarm-state", ({ unit, state }) => console.log(`Alarm of unit ${unit}: ${state}`));
  gateway.serve("announce", (alarm) => {
    console.log(`Unit ${alarm.unit} is in trouble`, alarm.location ?? "");
    return true;
  });
  gateway.serve("withdraw", (alarm) => {
    console.log(`Unit ${alarm.unit} is safe`);
    return true;
  });
  gateway.serve(
    "locate",
    ({ unit }) => unit === ENGINE_5 && gateway.send("location", { unit, location: HERE }),
  );
  gateway.on("error", ({ event, message }) => {
    console.error(`The gateway faults ${event ?? "a message"}: ${message}`);
    process.exitCode = 1;
  });
  gateway.on("disconnected", ({ cause }) => {
    onAir.clear();
    console.log(`Disconnected: ${cause}`);
  });
}

async function groupCall() {
  gateway.affiliate(TALKGROUP, ENGINE_5);
  console.log(`Unit ${ENGINE_5} affiliates to talkgroup ${TALKGROUP}, and talks`);
  await gateway.talk({ talkgroup: TALKGROUP }, { unit: ENGINE_5 }, frames());
}

async function privateCall() {
  const call = gateway.call(ENGINE_5, DISPATCH);
  const outcome = await call.outcome;
  console.log(`Private call to unit ${DISPATCH}: ${outcome}`);
  if (outcome === "answered") {
    await gateway.talk(call, { unit: ENGINE_5 }, frames());
    await Promise.race([call.ended, sleep(30_000, undefined, { ref: false })]);
    call.hangUp();
  }
}

/**
 * Raises an alarm, waits until its group has it, and cancels it.
 *
 * @param {string} kind
 * @param {Alarm} alarm
 */
async function raiseAndCancel(kind, alarm) {
  const answered = gateway.next(
    "alarm-state",
    ({ talkgroup, state }) => talkgroup === alarm.talkgroup && !state.endsWith("-pending"),
  );
  const stored = await gateway.raise(alarm);
  console.log(`${kind}: ${stored ? "stored" : "refused"}`);
  if (stored) {
    await answered;
    await sleep(1000);
    console.log(`${kind}: ${(await gateway.cancel(alarm)) ? "cancelled" : "still stands"}`);
  }
}

listen();
const welcome = await Promise.race([
  gateway.next("welcome"),
  gateway.next("disconnected", ({ final }) => final).then(() => undefined),
]);
if (welcome) {
  console.log(`Connected as ${welcome.system}, in ${welcome.codec}`);
  await groupCall();
  await privateCall();
  await raiseAndCancel("Alarm", { unit: ENGINE_5, talkgroup: TALKGROUP, location: HERE });
  await raiseAndCancel("Ad hoc alert", {
    unit: ENGINE_5,
    criteria: "fire,north",
    text: "Roof collapse, Bennelong Point",
    location: HERE,
  });
  gateway.affiliate(TALKGROUP, ENGINE_5, false);
} else {
  process.exitCode = 1;
}
gateway.close();
