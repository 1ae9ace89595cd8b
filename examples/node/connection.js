import { EventEmitter } from "node:events";
import WebSocket from "ws";

/** @import { Address, FromClient, Heard } from "./protocol.js" */

const ON_TALKGROUP = 1;
const IN_CALL = 2;
const HEADER = 5;

/** The close codes after which a new connection would fail too, or unseat another client. */
const FINAL = new Set([4000, 4001]);

const RETRY_MS = 1000;
const WELCOME_MS = 10_000;

/** A second of speech from each of 16 radios. Beyond it, voice would only come too late. */
const MAX_UNSENT_FOR_VOICE = 256 * 1024;

/** The WebSocket to the gateway. It says hello, notices silence, and reconnects until closed. */
export class Connection {
  #events = new EventEmitter();
  #url;
  #options;
  /** @type {WebSocket | undefined} */
  #socket;
  /** The wait for a sign of life, or for the next try. @type {NodeJS.Timeout | undefined} */
  #timer;
  #welcomed = false;
  #closed = false;

  /**
   * Starts to connect.
   *
   * @param {{url: string, token: string, ca?: string | Buffer}} gateway `ca` is the certificate to
   *   trust on `wss://`, if no public authority has signed the gateway's
   */
  constructor({ url, token, ca }) {
    this.#url = url;
    this.#options = { headers: { Authorization: `Bearer ${token}` }, ca };
    this.#events.setMaxListeners(0);
    this.#events.on("error", () => {}); // An emitter throws an event of this name that nobody takes.
    this.#open();
  }

  /**
   * @template {keyof Heard} T
   * @param {T} type
   * @param {(event: Heard[T]) => void} listener
   * @returns {() => void} removes the listener
   */
  on(type, listener) {
    this.#events.on(type, listener);
    return () => this.#events.off(type, listener);
  }

  /**
   * Sends an event, unless there is no connection.
   *
   * @template {keyof FromClient} T
   * @param {T} type
   * @param {FromClient[T]} fields
   * @returns {boolean} whether it was sent
   */
  send(type, fields) {
    if (this.#welcomed) {
      this.#socket?.send(JSON.stringify({ ...fields, type }));
    }
    return this.#welcomed;
  }

  /**
   * @param {Address} address
   * @param {Uint8Array} frame 20 ms in the gateway's codec, or empty for a frame that was lost
   */
  sendVoice(address, frame) {
    if (this.#welcomed && this.#socket && this.#socket.bufferedAmount < MAX_UNSENT_FOR_VOICE) {
      const header = Buffer.alloc(HEADER);
      header.writeUInt8(address.call === undefined ? ON_TALKGROUP : IN_CALL);
      header.writeUInt32BE(address.call ?? address.talkgroup, 1);
      this.#socket.send(Buffer.concat([header, frame]));
    }
  }

  close() {
    if (this.#closed) {
      return;
    }
    this.#closed = true;
    if (this.#socket) {
      this.#socket.close(1000);
    } else {
      clearTimeout(this.#timer);
      this.#events.emit("disconnected", { cause: "closed", final: true });
    }
  }

  #open() {
    const socket = new WebSocket(this.#url, this.#options);
    let patience = WELCOME_MS;
    let failure = "";
    let unauthorized = false;
    const watch = () => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => {
        failure = "the gateway is silent";
        socket.terminate();
      }, patience);
    };
    this.#socket = socket;
    watch();

    socket.on("open", () => socket.send(JSON.stringify({ type: "hello", version: 1 })));
    socket.on("ping", watch);
    socket.on("message", (/** @type {Buffer} */ message, isBinary) => {
      if (isBinary) {
        this.#voice(message);
        return;
      }
      const event = JSON.parse(message.toString());
      if (event.type === "welcome") {
        this.#welcomed = true;
        patience = 4 * event.pingMillis;
        watch();
      }
      this.#events.emit(event.type, event);
    });
    socket.on("unexpected-response", (_, response) => {
      unauthorized = response.statusCode === 401;
      failure = unauthorized ? "the token is wrong" : `HTTP status ${response.statusCode}`;
      socket.terminate();
    });
    socket.on("error", (error) => {
      failure ||= error.message;
    });
    socket.on("close", (code, reason) => {
      this.#closed ||= unauthorized || FINAL.has(code);
      this.#socket = undefined;
      this.#welcomed = false;
      clearTimeout(this.#timer);
      if (!this.#closed) {
        this.#timer = setTimeout(() => this.#open(), RETRY_MS);
      }
      const cause = failure || reason.toString() || `close code ${code}`;
      this.#events.emit("disconnected", { cause, final: this.#closed });
    });
  }

  /** @param {Buffer} message */
  #voice(message) {
    const kind = message[0];
    if (kind === ON_TALKGROUP || kind === IN_CALL) {
      const id = message.readUInt32BE(1);
      const address = kind === IN_CALL ? { call: id } : { talkgroup: id };
      this.#events.emit("voice", { ...address, frame: message.subarray(HEADER) });
    }
  }
}
