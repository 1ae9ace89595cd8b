// The bar at the foot of the page: listening to one group, and talking on it.

import { isOperator, route, token, url } from "./api.js";
import { button, fill, find, h, say } from "./dom.js";
import { Voice } from "./voice.js";

/** The microphone's sound arrives later than the release, which would clip the last word. */
const TAIL_MS = 200;
const RETRY_MS = 2000;

class Radio {
  #bar = find("#radio");
  #name = h("strong");
  #status = h("p", { id: "radio-status", role: "status" });
  #enable = button("Turn on microphone", () => this.#openMicrophone(), "primary");
  #talk = h("button", { type: "button", id: "talk", class: "primary" }, "Hold to talk");
  /** @type {Voice | null} */
  #voice = null;
  /** @type {WebSocket | null} */
  #socket = null;
  #held = false;
  #sending = false;
  #tail = 0;
  #retry = 0;

  constructor() {
    const talk = this.#talk;
    const isTalkKey = (/** @type {KeyboardEvent} */ event) => [" ", "Enter"].includes(event.key);
    talk.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      talk.setPointerCapture(event.pointerId);
      this.#press();
    });
    talk.addEventListener("keydown", (event) => isTalkKey(event) && !event.repeat && this.#press());
    talk.addEventListener("keyup", (event) => isTalkKey(event) && this.#release());
    talk.addEventListener("contextmenu", (event) => event.preventDefault());
    for (const type of ["pointerup", "pointercancel", "blur"])
      talk.addEventListener(type, () => this.#release());
    document.addEventListener("visibilitychange", () => this.#release());
    fill(
      this.#bar,
      h("div", { class: "text" }, this.#name, this.#status),
      h(
        "div",
        { class: "actions" },
        this.#enable,
        talk,
        button("Stop listening", () => this.close()),
      ),
    );
  }

  /**
   * @param {string} group
   * @param {string} name
   */
  async tune(group, name) {
    this.#hangUp();
    this.#bar.hidden = false;
    say(this.#name, name);
    this.#show("Connecting…");
    try {
      this.#voice ??= new Voice((frame) => this.#sending && this.#socket?.send(frame));
      await this.#voice.ready;
      if (this.#voice) this.#connect(group);
    } catch (error) {
      this.#show(`✕ This browser cannot play the sound: ${error}`, "bad");
    }
  }

  close() {
    this.#hangUp();
    this.#voice?.close();
    this.#voice = null;
    this.#bar.hidden = true;
  }

  /** @param {string} group */
  #connect(group) {
    this.#hangUp();
    const address = url(route`/groups/${group}/audio`).href.replace(/^http/, "ws");
    const secret = [...(token() ?? "")]
      .map((character) => character.charCodeAt(0).toString(16))
      .join("");
    const socket = new WebSocket(address, ["iwf.audio", `iwf.bearer.${secret}`]);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => this.#show("Listening");
    socket.onmessage = ({ data }) => {
      if (typeof data === "string") this.#told(JSON.parse(data));
      else if (!this.#sending) this.#voice?.play(data);
    };
    socket.onclose = () => {
      this.#hangUp();
      this.#show("✕ Not connected: you hear nothing, and are not heard. Trying again…", "bad");
      this.#retry = setTimeout(() => this.#connect(group), RETRY_MS);
    };
    this.#socket = socket;
  }

  /** A socket to a gateway that has vanished may stay open for minutes. */
  suspect() {
    this.#socket?.dispatchEvent(new CloseEvent("close"));
  }

  #hangUp() {
    clearTimeout(this.#retry);
    this.#stopSending();
    if (this.#socket) {
      this.#socket.onclose = this.#socket.onmessage = this.#socket.onopen = null;
      this.#socket.close();
      this.#socket = null;
    }
  }

  /** Ahead of the first press: opening it then would lose the first word. */
  async #openMicrophone() {
    try {
      await this.#voice?.openMicrophone();
      this.#show("Listening. Hold the button, or the space bar, to talk");
      this.#talk.focus();
    } catch (error) {
      this.#show(`✕ No microphone: ${error instanceof Error ? error.message : error}`, "bad");
    }
  }

  #press() {
    if (this.#held || this.#socket?.readyState !== WebSocket.OPEN) return;
    clearTimeout(this.#tail);
    this.#held = true;
    if (!this.#sending) {
      this.#sending = true;
      this.#socket.send("press");
      this.#show("… Asking for the floor. Speak now: your words are held", "warn");
    }
  }

  #release() {
    if (!this.#held) return;
    this.#held = false;
    this.#tail = setTimeout(() => {
      this.#stopSending();
      this.#socket?.send("release");
      this.#show("Listening");
    }, TAIL_MS);
  }

  #stopSending() {
    clearTimeout(this.#tail);
    this.#held = this.#sending = false;
  }

  /** @param {{type: "granted" | "refused", reason: string | null}} news */
  #told(news) {
    if (news.type === "refused") {
      this.#stopSending();
      this.#voice?.bonk();
      this.#show(`✕ You are not heard. ${news.reason}`, "bad");
    } else if (this.#sending) {
      this.#show("▶ On the air", "good");
    }
  }

  /** @param {string} status */
  #show(status, tone = "") {
    const hasMicrophone = !!this.#voice?.hasMicrophone;
    const isOpen = this.#socket?.readyState === WebSocket.OPEN;
    say(this.#status, status);
    this.#bar.className = tone;
    this.#enable.hidden = !isOperator() || hasMicrophone;
    this.#enable.disabled = this.#talk.disabled = !isOpen;
    this.#talk.hidden = !hasMicrophone;
    this.#talk.setAttribute("aria-pressed", `${this.#sending}`);
  }
}

export const radio = new Radio();
