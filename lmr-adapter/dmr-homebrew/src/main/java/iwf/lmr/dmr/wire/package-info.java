/** The Homebrew protocol's packets, and the air bursts of ETSI TS 102 361 that they carry. */
package iwf.lmr.dmr.wire;
