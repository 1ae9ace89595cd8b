// How the library weathers a gateway that comes and goes. NodeExampleTest tries the real one.

import assert from "node:assert/strict";
import { on, once } from "node:events";
import { test } from "node:test";
import { WebSocketServer } from "ws";
import { Gateway } from "./gateway.js";

/** @import { TestContext } from "node:test" */
/** @import { AddressInfo } from "node:net" */

const ALARM = { unit: 51, talkgroup: 7 };

/**
 * A library that is connecting to a stand-in for the gateway.
 *
 * @param {TestContext} t
 * @param {string} token
 */
async function start(t, token = "right") {
  const server = new WebSocketServer({
    host: "127.0.0.1",
    port: 0,
    verifyClient: (/** @type {{req: {headers: {authorization?: string}}}} */ { req }) =>
      req.headers.authorization === "Bearer right",
  });
  await once(server, "listening");
  const { port } = /** @type {AddressInfo} */ (server.address());
  const gateway = new Gateway({ url: `ws://127.0.0.1:${port}`, token });
  t.after(() => {
    gateway.close();
    server.close();
  });

  /** Welcomes the next connection. */
  async function accept(pingMillis = 60_000) {
    const [socket] = await once(server, "connection");
    const messages = on(socket, "message");
    const read = async () => JSON.parse((await messages.next()).value[0]);
    const send = (/** @type {object} */ event) => socket.send(JSON.stringify(event));
    assert.deepEqual(await read(), { type: "hello", version: 1 });
    send({ type: "welcome", pingMillis });
    return { socket, read, send };
  }
  return { gateway, accept };
}

test("an alarm and an affiliation outlast a gateway that falls silent", async (t) => {
  const { gateway, accept } = await start(t);
  gateway.affiliate(7, 51);
  const stored = gateway.raise(ALARM);
  await accept(10);

  const second = await accept();
  assert.deepEqual(await second.read(), { type: "alarm", id: 1, ...ALARM });
  assert.deepEqual(await second.read(), { type: "link", up: true });
  assert.deepEqual(await second.read(), { type: "affiliate", ...ALARM });
  second.send({ type: "result", id: 1, ok: true });
  assert.equal(await stored, true);
});

test("a client that is replaced gives up, and nothing waits for ever", async (t) => {
  const { gateway, accept } = await start(t);
  const [{ socket }] = await Promise.all([accept(), gateway.next("welcome")]);
  const call = gateway.call(51, 1000);
  const stored = gateway.raise(ALARM);
  socket.close(4001);
  assert.deepEqual([await call.outcome, await stored], ["unreachable", false]);
});

test("a wrong token is final", async (t) => {
  const { gateway } = await start(t, "wrong");
  assert.deepEqual(await gateway.next("disconnected"), {
    cause: "the token is wrong",
    final: true,
  });
});

test("a request whose handler throws has failed", async (t) => {
  const { gateway, accept } = await start(t);
  gateway.serve("locate", () => {
    throw new Error("no fix");
  });
  const { read, send } = await accept();
  await read();
  send({ type: "locate", id: 4, unit: 51 });
  assert.deepEqual(await read(), { type: "result", id: 4, ok: false });
});
