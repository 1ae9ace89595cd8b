/** @import {Session} from "./types" */

const KEY = "iwf-token";

/** An answer other than success. Its status is 0 if there was no answer. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   * @param {string[]} faults
   */
  constructor(status, detail, faults = []) {
    super(detail);
    this.status = status;
    this.faults = faults;
  }
}

/** @type {Session} */
export const session = { name: "", role: "viewer" };

export const isOperator = () => session.role === "operator";

export const token = () => sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);

/**
 * @param {string} text
 * @param {boolean} remember
 */
export function keepToken(text, remember) {
  forgetToken();
  (remember ? localStorage : sessionStorage).setItem(KEY, text);
}

export function forgetToken() {
  sessionStorage.removeItem(KEY);
  localStorage.removeItem(KEY);
}

/**
 * A tag for routes, which escapes each name that is put into one.
 * @param {TemplateStringsArray} parts
 * @param {string[]} names
 */
export const route = (parts, ...names) => String.raw(parts, ...names.map(encodeURIComponent));

/** @param {string} path */
export const url = (path) => new URL(`api/v1${path}`, document.baseURI);

/**
 * @param {string} path
 * @param {RequestInit} options
 */
export async function request(path, options = {}) {
  const secret = token() ?? "";
  if (!/^[!-~]+$/.test(secret)) throw new Problem(401, "A token is ASCII with no spaces.");
  const headers = { Authorization: `Bearer ${secret}`, "Content-Type": "application/json" };
  const response = await fetch(url(path), { ...options, headers }).catch(() => {
    throw new Problem(0, "The gateway does not answer.");
  });
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Problem(
    response.status,
    body.detail ?? `The answer was ${response.status}.`,
    body.faults,
  );
}

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 */
export async function call(method, path, body) {
  const signal = AbortSignal.timeout(30_000);
  const response = await request(path, { method, signal, body: body && JSON.stringify(body) });
  return response.status === 204 ? null : response.json();
}

/**
 * @param {string} path
 * @param {string} name
 */
export async function download(path, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request(path)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
