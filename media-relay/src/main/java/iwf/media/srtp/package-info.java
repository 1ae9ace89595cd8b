/**
 * SRTP and SRTCP with AEAD_AES_128_GCM (RFC 3711, RFC 7714), as TS 33.180 keys them. The ciphers
 * are the JDK's.
 *
 * <p>GCM is broken by two packets under one key, SSRC and index. The far end may choose the SSRC,
 * so each sealer makes the index unique by itself: see {@link iwf.media.srtp.Indexes}.
 */
@NullMarked
package iwf.media.srtp;

import org.jspecify.annotations.NullMarked;
