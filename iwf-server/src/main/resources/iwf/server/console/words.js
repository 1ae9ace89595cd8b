/** @import {Party, Talker, Urgency} from "./types" */
import { badge, h } from "./dom.js";

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DATE = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

/** @param {string | number} instant */
export const time = (instant) => TIME.format(new Date(instant));

/** @param {string} instant */
export const dateAndTime = (instant) => `${DATE.format(new Date(instant))}, ${time(instant)}`;

/**
 * With the date, unless it is today's.
 * @param {string} instant
 */
export const when = (instant) =>
  DATE.format(new Date(instant)) === DATE.format(new Date()) ? time(instant) : dateAndTime(instant);

/** @param {number} ms */
export function duration(ms) {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  if (ms < 60_000) return `${(ms / 1000).toFixed(1)} s`;
  const minutes = Math.floor(ms / 60_000);
  return minutes < 60
    ? `${minutes} min ${Math.floor(ms / 1000) % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** @param {Party | null} party */
export const nameOf = (party) => (party ? (party.name ?? party.id) : "Unnamed user");

/**
 * Isolated, so that a right-to-left name cannot turn its sentence round.
 * @param {Party | null} party
 */
export const who = (party) => h("bdi", party ? { title: party.id } : {}, nameOf(party));

/** @param {Talker} talker */
export function sideOf({ system }) {
  if (system === "web console") return "Console";
  return system ? `Radio · ${system}` : "MCPTT";
}

/** @param {Urgency} urgency */
export function urgencyBadge(urgency) {
  if (urgency === "normal") return null;
  return badge(urgency === "emergency" ? "⚠ Emergency" : "⚠ Imminent peril", "bad");
}
