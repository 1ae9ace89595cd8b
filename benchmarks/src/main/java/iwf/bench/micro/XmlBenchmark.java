package iwf.bench.micro;

import iwf.schemas.BodyException;
import iwf.schemas.InfoKey;
import iwf.schemas.McpttInfo;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The mcptt-info body of a group call's INVITE. */
@State(Scope.Thread)
public class XmlBenchmark {
  private final byte[] body = mcpttInfoWrite();

  @Benchmark
  public byte[] mcpttInfoWrite() {
    return McpttInfo.builder()
        .set(InfoKey.SESSION_TYPE, "prearranged")
        .set(InfoKey.REQUEST_URI, "sip:alice@mcptt.example.com")
        .set(InfoKey.CALLING_USER_ID, "sip:engine5@lmr.example.org")
        .set(InfoKey.CALLING_GROUP_ID, "sip:fire1@lmr.example.org")
        .build()
        .toBytes();
  }

  @Benchmark
  public String mcpttInfoRead() throws BodyException {
    return McpttInfo.read(body).get(InfoKey.CALLING_GROUP_ID).orElseThrow();
  }
}
