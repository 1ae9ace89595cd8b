// The schemas of openapi.yaml that the console reads.
export type Urgency = "normal" | "imminent-peril" | "emergency";
export type Party = { id: string; name: string | null };
export type Session = { name: string; role: "viewer" | "operator" };
export type Gateway = { domain: string; started: string; draining: boolean };
export type Link = {
  name: string;
  side: "radio" | "mcptt";
  adapter: string | null;
  state: "starting" | "up" | "down" | "out-of-service";
  cause: string | null;
  since: string;
};
export type Talker = { user: Party | null; system: string | null; since: string };
export type Group = {
  id: string;
  name: string;
  temporary: boolean;
  server: string | null;
  enabled: boolean;
  talkgroups: Record<string, number>;
  patchedWith: Party[];
  inCall: boolean;
  urgency: Urgency;
  talker: Talker | null;
  lastTalker: Talker | null;
  affiliated: number;
  trouble: { at: string; text: string } | null;
};
export type Call = {
  target: Party;
  privateCall: boolean;
  caller: Party;
  since: string;
  urgency: Urgency;
  talker: Talker | null;
};
export type Affiliations = { group: Party; users: Party[] };
export type Emergency = {
  id: string;
  kind: "alert" | "emergency" | "imminent-peril";
  target: Party;
  user: Party | null;
  since: string;
  active: boolean;
  system: string | null;
  text: string;
  location: { latitude: number; longitude: number } | null;
  acknowledged: { by: string; at: string } | null;
};
export type Board = {
  gateway: Map<string, Gateway>;
  links: Map<string, Link>;
  groups: Map<string, Group>;
  calls: Map<string, Call>;
  affiliations: Map<string, Affiliations>;
  emergencies: Map<string, Emergency>;
};
export type Forwarding = {
  immediately: boolean;
  onNoAnswer: boolean;
  whenUnreachable: boolean;
  after: number;
  target: string | null;
  targetIsAlias: boolean;
};
export type AuditEntry = {
  id: number;
  at: string;
  who: string;
  address: string;
  action: string;
  subject: string;
  outcome: string;
};
export type Summary = {
  id: string;
  kind: "group" | "private" | "alert";
  caller: Party | null;
  target: Party | null;
  started: string;
  ended: string | null;
  outcome: "in-progress" | "completed" | "failed" | "interrupted";
  reason: string | null;
  urgency: Urgency;
  transmissions: number;
  losses: number;
};
export type Transmission = {
  started: string;
  talker: Party | null;
  side: string;
  waited: number | null;
  length: number | null;
  losses: string[];
};
export type LadderEvent = {
  time: string;
  layer: "sip" | "floor" | "radio" | "call";
  from: string;
  to: string;
  label: string;
  reason: string | null;
  message: string | null;
};
export type CallRecord = { summary: Summary; transmissions: Transmission[]; ladder: LadderEvent[] };

/** A page of the console. `update` is called whenever the board changes. */
export type Page = {
  element: HTMLElement;
  update?: () => void;
  levels?: (levels: Record<string, number>) => void;
};

// TypeScript ships no types for an AudioWorklet's scope.
declare global {
  const sampleRate: number;
  class AudioWorkletProcessor {
    readonly port: MessagePort;
  }
  function registerProcessor(name: string, type: new () => AudioWorkletProcessor): void;
}
