/**
 * What a radio adapter compiles against. Start at {@link iwf.lmr.api.AdapterProvider}.
 *
 * <p>Each radio system has one thread. The gateway calls its adapter only on that thread, and runs
 * its timers and socket listeners there, so an adapter needs no locks. An adapter must not block
 * it, and calls the gateway only from it: other threads cross over with {@link
 * iwf.lmr.api.AdapterHost#execute}.
 */
package iwf.lmr.api;
