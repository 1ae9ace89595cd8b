import { setTimeout as sleep } from "node:timers/promises";
import { Connection } from "./connection.js";

/** @import { Address, Alarm, FromClient, Heard, Refusal, Requests, Talker, Terms } from "./protocol.js" */

/**
 * @typedef {object} Call A private call that a radio has placed. It is also an `Address`.
 * @property {number} call
 * @property {Promise<Refusal | "answered" | "ended">} outcome
 * @property {Promise<void>} ended
 * @property {() => void} hangUp
 */

const FRAME_MS = 20;
const MAX_ID = 2 ** 31 - 1;
const MAX_UNCONFIRMED = 10_000;

/**
 * The gateway, as a radio system sees it. Across a lost connection it repeats what the gateway
 * needs again: who is affiliated, whether the radios are in reach, and every alarm without a result.
 */
export class Gateway extends Connection {
  /** @type {Map<string, FromClient["affiliate"]>} */
  #affiliated = new Map();
  /** @type {Map<number, {send: () => void, settle: (ok: boolean) => void}>} */
  #unconfirmed = new Map();
  /** @type {FromClient["link"]} */
  #link = { up: true };
  #lastId = -1;
  #connections = 0;
  #over = false;

  /** @param {ConstructorParameters<typeof Connection>[0]} options */
  constructor(options) {
    super(options);
    this.on("welcome", () => {
      this.#connections++;
      for (const request of this.#unconfirmed.values()) {
        request.send();
      }
      this.#describeRadios();
    });
    this.on("result", ({ id, ok }) => this.#settle(id, ok));
    this.on("error", ({ event, id, dropped }) => {
      if (dropped && id !== undefined && (event === "alarm" || event === "cancel-alarm")) {
        this.#settle(id, false);
      }
    });
    this.on("disconnected", ({ final }) => {
      this.#over = final;
      for (const id of final ? this.#unconfirmed.keys() : []) {
        this.#settle(id, false);
      }
    });
  }

  /**
   * Waits for an event. Call it before the step that causes the event.
   *
   * @template {keyof Heard} T
   * @param {T} type
   * @param {(event: Heard[T]) => boolean} wanted
   * @param {number} timeoutMs
   * @returns {Promise<Heard[T] | undefined>} undefined if none came in time
   */
  next(type, wanted = () => true, timeoutMs = 10_000) {
    return new Promise((resolve) => {
      /** @param {Heard[T]} [event] */
      const finish = (event) => {
        clearTimeout(timer);
        stop();
        resolve(event);
      };
      const timer = setTimeout(finish, timeoutMs).unref();
      const stop = this.on(type, (event) => wanted(event) && finish(event));
    });
  }

  /**
   * Carries out one type of request. It fails if the handler gives false, or throws.
   *
   * @template {keyof Requests} T
   * @param {T} type
   * @param {(request: Heard[T]) => boolean | Promise<boolean>} handler
   */
  serve(type, handler) {
    this.on(type, async (request) => {
      const connection = this.#connections;
      let ok = false;
      try {
        ok = await handler(request);
      } catch (error) {
        process.emitWarning(`the handler of ${type} failed: ${error}`);
      }
      // A gateway that has restarted uses the same ids for other requests.
      if (connection === this.#connections) {
        this.send("result", { id: request.id, ok });
      }
    });
  }

  /**
   * Says whether the radios can be reached.
   *
   * @param {boolean} up
   * @param {string} [cause]
   */
  setLink(up, cause) {
    this.#link = { up, cause };
    this.#describeRadios();
  }

  /**
   * @param {number} talkgroup
   * @param {number} unit
   * @param {boolean} present
   */
  affiliate(talkgroup, unit, present = true) {
    const key = `${talkgroup} ${unit}`;
    if (present) {
      this.#affiliated.set(key, { talkgroup, unit });
    } else {
      this.#affiliated.delete(key);
    }
    this.send("affiliate", { talkgroup, unit, present });
  }

  /**
   * Keys up, sends the frames no faster than they are spoken, and unkeys.
   *
   * @param {Address} address
   * @param {Talker} talker
   * @param {Iterable<Uint8Array> | AsyncIterable<Uint8Array>} frames
   */
  async talk({ talkgroup, call }, talker, frames) {
    const address = /** @type {Address} */ ({ talkgroup, call });
    let keyedOn = 0;
    let due = performance.now();
    try {
      for await (const frame of frames) {
        // After a reconnection, the gateway must be told again who talks, and how urgently.
        if (keyedOn !== this.#connections && this.send("key-up", { ...address, ...talker })) {
          keyedOn = this.#connections;
        }
        this.sendVoice(address, frame);
        due += FRAME_MS;
        await sleep(Math.max(0, due - performance.now()));
      }
    } finally {
      this.send("unkey", address);
    }
  }

  /**
   * A radio places a private call.
   *
   * @param {number} caller
   * @param {number} callee
   * @param {Terms} terms
   * @returns {Call}
   */
  call(caller, callee, terms = {}) {
    const call = this.#nextId();
    /** @type {(outcome: Awaited<Call["outcome"]>) => void} */
    let decide;
    /** @type {() => void} */
    let end;
    /** @type {Call["outcome"]} */
    const outcome = new Promise((resolve) => {
      decide = resolve;
    });
    /** @type {Call["ended"]} */
    const ended = new Promise((resolve) => {
      end = resolve;
    });
    /** @param {Refusal | "ended"} why */
    const finish = (why) => {
      for (const stop of listeners) {
        stop();
      }
      decide(why);
      end();
    };
    const listeners = [
      this.on("answer", (event) => event.call === call && decide("answered")),
      this.on("refuse", (event) => event.call === call && finish(event.reason)),
      this.on("hang-up", (event) => event.call === call && finish("ended")),
      this.on(
        "error",
        (event) => event.event === "call" && event.call === call && finish("failed"),
      ),
      this.on("disconnected", () => finish("unreachable")),
    ];
    if (!this.send("call", { ...terms, call, caller, callee })) {
      finish("unreachable");
    }
    const hangUp = () => {
      this.send("hang-up", { call });
      finish("ended");
    };
    return { call, outcome, ended, hangUp };
  }

  /**
   * Raises an alarm, however long the gateway is away.
   *
   * @param {Alarm} alarm
   * @returns {Promise<boolean>} whether the gateway has stored it. Acknowledge the radio only then.
   */
  raise(alarm) {
    return this.#confirm("alarm", alarm);
  }

  /**
   * @param {Alarm} alarm
   * @param {number} by the unit that cancels
   * @returns {Promise<boolean>} whether the gateway has taken the cancellation
   */
  cancel(alarm, by = alarm.unit) {
    return this.#confirm("cancel-alarm", { ...alarm, by });
  }

  /**
   * @param {"alarm" | "cancel-alarm"} type
   * @param {FromClient["cancel-alarm"]} fields
   * @returns {Promise<boolean>}
   */
  #confirm(type, fields) {
    if (this.#over || this.#unconfirmed.size >= MAX_UNCONFIRMED) {
      return Promise.resolve(false);
    }
    return new Promise((settle) => {
      const id = this.#nextId();
      const send = () => this.send(type, { ...fields, id });
      this.#unconfirmed.set(id, { send, settle });
      send();
    });
  }

  /**
   * @param {number} id
   * @param {boolean} ok
   */
  #settle(id, ok) {
    this.#unconfirmed.get(id)?.settle(ok);
    this.#unconfirmed.delete(id);
  }

  /** The gateway forgets the affiliations whenever the link is down. */
  #describeRadios() {
    this.send("link", this.#link);
    for (const radio of this.#link.up ? this.#affiliated.values() : []) {
      this.send("affiliate", radio);
    }
  }

  /** Always odd, as the id of a client's call must be. */
  #nextId() {
    this.#lastId = this.#lastId === MAX_ID ? 1 : this.#lastId + 2;
    return this.#lastId;
  }
}
