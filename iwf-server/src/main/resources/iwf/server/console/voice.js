// The speaker and the microphone, in frames of 20 ms of 16 kHz PCM.

/** Below the 8 kHz that such frames can hold. */
const CUT_OFF_HZ = 7000;

export class Voice {
  // At the device's own rate: not every browser can join a microphone to a context of another.
  #context = new AudioContext({ latencyHint: "interactive" });
  /** @type {AudioWorkletNode | undefined} */
  #worklet;
  /** @type {MediaStream | undefined} */
  #microphone;

  /** @param {(frame: ArrayBuffer) => unknown} spoken */
  constructor(spoken) {
    this.ready = this.#context.audioWorklet.addModule("voice-worklet.js").then(() => {
      this.#worklet = new AudioWorkletNode(this.#context, "voice", {
        channelCount: 1,
        channelCountMode: "explicit",
        outputChannelCount: [1],
      });
      this.#worklet.port.onmessage = ({ data }) => spoken(data);
      this.#lowPass(this.#worklet).connect(this.#context.destination);
    });
  }

  get hasMicrophone() {
    return !!this.#microphone?.active;
  }

  async openMicrophone() {
    const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
    this.#closeMicrophone();
    this.#microphone = stream;
    if (this.#worklet && this.#context.state !== "closed") {
      this.#lowPass(this.#context.createMediaStreamSource(stream)).connect(this.#worklet);
    } else {
      this.#closeMicrophone();
    }
  }

  /** @param {ArrayBuffer} frame */
  play(frame) {
    this.#worklet?.port.postMessage(frame, [frame]);
  }

  /** The low tone by which a radio says that it is not being heard. */
  bonk() {
    const tone = new OscillatorNode(this.#context, { frequency: 300 });
    tone.connect(new GainNode(this.#context, { gain: 0.2 })).connect(this.#context.destination);
    tone.start();
    tone.stop(this.#context.currentTime + 0.4);
  }

  close() {
    this.#closeMicrophone();
    this.#context.close();
  }

  #closeMicrophone() {
    for (const track of this.#microphone?.getTracks() ?? []) track.stop();
  }

  /**
   * A sixth-order Butterworth filter. Web Audio takes a low-pass section's Q in decibels.
   * @param {AudioNode} source
   */
  #lowPass(source) {
    return [-5.72, -3.01, 5.72].reduce(
      (node, Q) => node.connect(new BiquadFilterNode(this.#context, { frequency: CUT_OFF_HZ, Q })),
      source,
    );
  }
}
