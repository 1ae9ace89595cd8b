// The board, kept up to date from the event stream. EventSource cannot send a token, so fetch does.

/** @import {Board} from "./types" */
import { call, Problem, request, session } from "./api.js";

/** The gateway beats each second. */
const SILENCE_MS = 4000;
const RETRY_MS = 1000;

/** @type {Board} */
export const board = {
  gateway: new Map(),
  links: new Map(),
  groups: new Map(),
  calls: new Map(),
  affiliations: new Map(),
  emergencies: new Map(),
};

/**
 * @typedef {object} Listener
 * @property {(whole: boolean) => void} changed
 * @property {(levels: Record<string, number>) => void} levels
 * @property {(time: string) => void} beat
 * @property {(reason: string) => void} lost
 */

/**
 * Follows the gateway through any outage. It returns only once the token is refused.
 * @param {Listener} listener
 */
export async function follow(listener) {
  for (;;) {
    try {
      await read(listener);
      listener.lost("");
    } catch (error) {
      if (error instanceof Problem && error.status === 401) return;
      listener.lost(error instanceof Problem && error.status ? error.message : "");
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}

/** @param {Listener} listener */
async function read(listener) {
  const stop = new AbortController();
  let watchdog = setTimeout(() => stop.abort(), SILENCE_MS);
  try {
    const response = await request("/events?levels=true", { signal: stop.signal });
    Object.assign(session, await call("GET", "/session"));
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let unread = "";
    for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
      clearTimeout(watchdog);
      watchdog = setTimeout(() => stop.abort(), SILENCE_MS);
      const events = (unread + piece.value).split("\n\n");
      unread = events.pop() ?? "";
      for (const event of events) {
        const [, name = "", data = "null"] = /^event: (\w+)\ndata: (.*)$/s.exec(event) ?? [];
        take(name, JSON.parse(data), listener);
      }
    }
  } finally {
    clearTimeout(watchdog);
    stop.abort();
  }
}

/**
 * @param {string} name
 * @param {any} data
 * @param {Listener} listener
 */
function take(name, data, listener) {
  if (name === "beat") listener.beat(data.time);
  if (name === "levels") listener.levels(data);
  if (name !== "snapshot" && name !== "change") return;
  for (const [topic, things] of Object.entries(board)) {
    if (name === "snapshot") things.clear();
    for (const [key, thing] of Object.entries(data[topic] ?? {})) {
      if (thing) things.set(key, thing);
      else things.delete(key);
    }
  }
  listener.changed(name === "snapshot");
}
