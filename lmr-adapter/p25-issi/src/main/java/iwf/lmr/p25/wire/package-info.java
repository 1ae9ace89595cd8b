/**
 * The names and formats of the ISSI (TIA-102.BACA, full rate), for a serving or a home RFSS. They
 * follow NIST's ISSI test tool and captures of other equipment, not the text of the standard.
 */
package iwf.lmr.p25.wire;
