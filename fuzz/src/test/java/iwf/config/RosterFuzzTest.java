package iwf.config;

import iwf.fuzz.ParserFuzz;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** CSV and XML rosters, as a settings file names them. */
class RosterFuzzTest extends ParserFuzz {
  private static final String SETTINGS =
      """
      gateway: {domain: lmr.example.org}
      sip: {listen: udp://127.0.0.1:5060}
      media: {address: 127.0.0.1, ports: 20000-20999}
      radios:
        dmr: {adapter: dmr-homebrew, listen: "udp://127.0.0.1:62030", peer: "udp://127.0.0.1:62031", id: 312000, callsign: N0CALL, password: fuzz}
      users: [{file: roster}]
      """;

  private final Providers providers = Providers.builtIn();
  private final Path folder = scratch("roster");
  private final Path settings = Files.writeString(folder.resolve("gateway.yaml"), SETTINGS);

  RosterFuzzTest() throws IOException {}

  @Override
  protected List<byte[]> samples() {
    return texts(
        "Radio ID,Radio Alias\r\n51,\"Engine, \"\"5\"\"\"\r\n0x00FF,Ladder 2\r\n",
        "\uFEFFUnit;Name;Id;Priority;May\n1.234.567;A;sip:a@lmr.example.org;5;emergency\n=\"007\";B;;;\n",
        """
        <mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0"><Common index="0">
        <MCPTTUserID><uri-entry>sip:a@lmr.example.org</uri-entry></MCPTTUserID></Common><OnNetwork index="0"><anyExt>
        <call-forwarding-on>true</call-forwarding-on><call-forwarding-condition>no-answer</call-forwarding-condition>
        <call-forwarding-no-answer-timeout>PT8S</call-forwarding-no-answer-timeout>
        <call-forwarding-target>sip:b@lmr.example.org</call-forwarding-target></anyExt></OnNetwork></mcptt-user-profile>""");
  }

  @Override
  protected boolean takes(byte[] input) throws IOException {
    Files.write(folder.resolve("roster"), input);
    try {
      SettingsFile.read(settings, Map.of(), providers);
      return true;
    } catch (SettingsException refused) {
      return false;
    }
  }
}
