// Between the device's samples and the gateway's frames, on the browser's audio thread.

const RATE = 16000;
const FRAME = 320;
const FULL_SCALE = 32767;

/** What is gathered before playing starts, to ride out the network's jitter. */
const CUSHION = 5 * FRAME;
const RING = 4 * RATE;

class VoiceProcessor extends AudioWorkletProcessor {
  #step = RATE / sampleRate;

  #ring = new Float32Array(RING);
  #written = 0;
  #played = 0;
  #waited = 0;

  #frame = new DataView(new ArrayBuffer(2 * FRAME));
  #filled = 0;
  #phase = 0;
  #previous = 0;

  constructor() {
    super();
    this.port.onmessage = ({ data }) => {
      const frame = new DataView(data);
      for (let at = 0; at < frame.byteLength; at += 2) {
        this.#ring[this.#written++ % RING] = frame.getInt16(at, true) / FULL_SCALE;
      }
      this.#played = Math.max(this.#played, this.#written - RING);
    };
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   */
  process(inputs, outputs) {
    const input = inputs[0]?.[0];
    const output = outputs[0]?.[0];
    if (input) this.#capture(input);
    if (output) this.#play(output);
    return true;
  }

  /** @param {Float32Array} output */
  #play(output) {
    for (let i = 0; i < output.length; i++) {
      const at = Math.floor(this.#played);
      if (at + 1 >= this.#written) {
        this.#waited = 0;
      } else if (this.#waited < CUSHION) {
        this.#waited += this.#step;
      } else {
        const from = this.#ring[at % RING] ?? 0;
        const to = this.#ring[(at + 1) % RING] ?? 0;
        output[i] = from + (to - from) * (this.#played - at);
        this.#played += this.#step;
      }
    }
  }

  /** @param {Float32Array} input */
  #capture(input) {
    for (const sample of input) {
      for (this.#phase += this.#step; this.#phase >= 1; ) {
        this.#phase -= 1;
        this.#put(sample - ((sample - this.#previous) * this.#phase) / this.#step);
      }
      this.#previous = sample;
    }
  }

  /** @param {number} sample */
  #put(sample) {
    this.#frame.setInt16(2 * this.#filled, Math.max(-1, Math.min(1, sample)) * FULL_SCALE, true);
    if (++this.#filled === FRAME) {
      this.port.postMessage(this.#frame.buffer);
      this.#filled = 0;
    }
  }
}

registerProcessor("voice", VoiceProcessor);
