package iwf.fuzz;

import iwf.media.rtp.RtpHeader;
import iwf.media.srtp.Guard;
import iwf.media.srtp.Srtp;
import iwf.security.MediaPolicy;
import iwf.security.SharedKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** RTP, and the SRTP and SRTCP that are read before anything is authenticated. */
class RtpFuzzTest extends ParserFuzz {
  private final SharedKey gmk = SharedKey.random(SharedKey.Purpose.GMK);
  private final SharedKey spk = SharedKey.random(SharedKey.Purpose.SPK);

  private Guard speech() {
    return Srtp.forFreshKeys()
        .speech(new MediaPolicy.Group(List.of(gmk), "sip:a@example.org"), fault -> {});
  }

  private Guard floor() {
    return Srtp.forFreshKeys().floor(new MediaPolicy.Floor(spk, 6), ssrc -> true, fault -> {});
  }

  @Override
  protected List<byte[]> samples() {
    List<byte[]> samples =
        new ArrayList<>(
            hex(
                "80600001 00000140 00000007 f440",
                "b1600001 00000140 00000007 00000008 bede0001 10ff0000 f440 0002"));
    samples.add(bytes(speech().seal(ByteBuffer.wrap(samples.get(0)), 0)));
    samples.add(bytes(floor().seal(ByteBuffer.wrap(hex("84cc0002 00000007 4d435054").get(0)), 0)));
    return samples;
  }

  @Override
  protected boolean takes(byte[] input) {
    var unusedSpeech = speech().open(ByteBuffer.wrap(input.clone()), 0);
    var unusedFloor = floor().open(ByteBuffer.wrap(input.clone()), 0);
    return RtpHeader.read(ByteBuffer.wrap(input)) != null;
  }
}
