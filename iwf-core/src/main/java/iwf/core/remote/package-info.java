/**
 * What a dispatcher asks of a radio: where it is, which group it is on, whom it calls, and what it
 * is called (TS 24.379 9A.4, 10.1.4, 10.1.5, 11.1.7, 13).
 */
package iwf.core.remote;
