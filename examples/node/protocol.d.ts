// Version 1 of the protocol in docs/adapters/websocket.md.

export type Urgency = "normal" | "imminent-peril" | "emergency";
export type AlarmState = "no-alert" | "confirm-pending" | "initiated" | "cancel-pending";
export type Refusal = "busy" | "declined" | "no-answer" | "unreachable" | "not-allowed" | "failed";

/** Where speech flows. */
export type Address = { talkgroup: number; call?: never } | { call: number; talkgroup?: never };

/** Degrees of WGS 84. North and east are positive. */
export type Location = { latitude: number; longitude: number };

export type Talker = { unit?: number; urgency?: Urgency; preemptive?: boolean };

export type Terms = {
  duplex?: boolean;
  callerTalksFirst?: boolean;
  manualAnswer?: boolean;
  urgency?: Urgency;
};

export type Alarm = { unit: number; location?: Location; text?: string } & (
  | { talkgroup: number; criteria?: never }
  | { criteria: string; talkgroup?: never }
);

/** What the gateway asks, by type. Each is owed a `result`. */
export interface Requests {
  announce: Alarm & { id: number; recipient: number; user?: string };
  withdraw: Alarm & { id: number; recipient: number; user?: string };
  locate: { id: number; unit: number };
  select: { id: number; unit: number; talkgroup: number };
  "call-group": { id: number; unit: number; talkgroup: number; tellUser: boolean };
  "call-unit": { id: number; unit: number; callee: number; tellUser: boolean };
  "bind-alias": { id: number; unit: number; alias: string; talkgroup: number; bound: boolean };
}

/** What the gateway sends, by type. */
export interface FromGateway extends Requests {
  welcome: {
    version: number;
    system: string;
    codec: "pcm-8k" | "pcmu" | "pcma" | "imbe" | "amr-wb";
    features: string[];
    maxTalkgroup: number;
    maxUnit: number;
    pingMillis: number;
    talkgroups: { talkgroup: number; urgency: Urgency }[];
    standsFor: number[];
  };
  join: { talkgroup: number };
  "stand-for": { unit: number };
  transmit: Address & Required<Talker> & { id: number };
  "transmit-end": Address & { id: number };
  "not-heard": Address;
  urgency: Address & { urgency: Urgency };
  call: Required<Terms> & { call: number; caller: number; callee: number };
  ringing: { call: number };
  answer: Required<Terms> & { call: number };
  refuse: { call: number; reason: Refusal };
  "hang-up": { call: number };
  "alarm-state": Alarm & { state: AlarmState };
  result: { id: number; ok: boolean };
  error: {
    message: string;
    dropped: boolean;
    event?: string;
    field?: string;
    id?: number;
    call?: number;
  };
}

/** What a client sends, by type. */
export interface FromClient {
  hello: { version: 1; up?: boolean; cause?: string };
  link: { up: boolean; cause?: string };
  "key-up": Address & Talker;
  unkey: Address;
  grant: Address & { id: number };
  deny: Address & { id: number; reason?: "busy" | "unavailable" };
  declare: Address & { unit: number; urgency: Urgency };
  affiliate: { talkgroup: number; unit: number; present?: boolean };
  call: Terms & { call: number; caller: number; callee: number };
  ringing: { call: number };
  answer: { call: number };
  refuse: { call: number; reason?: Refusal };
  forward: { call: number; unit: number };
  "hang-up": { call: number };
  alarm: Alarm & { id?: number };
  "cancel-alarm": Alarm & { id?: number; by?: number };
  location: { unit: number; location: Location };
  result: { id: number; ok: boolean };
}

/** What a listener can be told: the gateway's events, its voice, and the end of a connection. */
export interface Heard extends FromGateway {
  /** An empty frame is one that was lost. */
  voice: Address & { frame: Buffer };
  /** Every transmission and call is over. If `final`, no new connection will be tried. */
  disconnected: { cause: string; final: boolean };
}
