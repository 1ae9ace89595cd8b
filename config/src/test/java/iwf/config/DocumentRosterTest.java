package iwf.config;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.core.directory.Addressee;
import iwf.core.directory.ForwardingRule;
import iwf.core.directory.GroupProfile;
import iwf.core.directory.GroupType;
import iwf.core.directory.McpttId;
import iwf.core.directory.Member;
import iwf.core.directory.Permission;
import iwf.core.directory.PrivateProfile;
import iwf.core.directory.Standing;
import iwf.core.directory.UserProfile;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DocumentRosterTest extends Fixture {
  private static final McpttId ENGINE = McpttId.of("sip:engine5@lmr.example.org");
  private static final String PROFILE =
      """
      <mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy">
        <Status>true</Status>
        <Common index="0">
          <MCPTTUserID><uri-entry>sip:engine5@lmr.example.org</uri-entry><display-name>Engine 5</display-name></MCPTTUserID>
        </Common>
        <OnNetwork index="0"><anyExt>
          <FunctionalAliasList><entry><uri-entry>sip:command@lmr.example.org</uri-entry><anyExt>
            <ListOfAllowedFAsToBeCalledFrom><entry><uri-entry>sip:desk@mcptt.example.com</uri-entry></entry></ListOfAllowedFAsToBeCalledFrom>
          </anyExt></entry></FunctionalAliasList>
          <IncomingPrivateCallList><entry><uri-entry>sip:a@mcptt.example.com</uri-entry></entry></IncomingPrivateCallList>
          <call-forwarding-on>true</call-forwarding-on>
          <call-forwarding-condition>no-answer</call-forwarding-condition>
          <call-forwarding-no-answer-timeout>PT8S</call-forwarding-no-answer-timeout>
          <call-forwarding-target>sip:b@mcptt.example.com</call-forwarding-target>
        </anyExt></OnNetwork>
        <cp:ruleset><cp:rule id="1"><cp:actions>
          <allow-private-call>true</allow-private-call>
          <allow-activate-emergency-alert>1</allow-activate-emergency-alert>
          <allow-imminent-peril-call>false</allow-imminent-peril-call>
          <anyExt><allow-call-forwarding>true</allow-call-forwarding></anyExt>
        </cp:actions></cp:rule></cp:ruleset>
      </mcptt-user-profile>
      """;
  private static final String GROUP =
      """
      <group xmlns="urn:oma:xml:poc:list-service" xmlns:g="urn:3gpp:ns:mcpttGroupInfo:1.0">
        <list-service uri="sip:tac@lmr.example.org">
          <display-name>Tac &amp; Rescue</display-name>
          <list>
            <entry uri="sip:a@mcptt.example.com"><display-name>A</display-name><g:on-network-required/><g:user-priority>7</g:user-priority></entry>
            <entry uri="sip:b@mcptt.example.com"><g:on-network-recvonly/></entry>
          </list>
          <g:on-network-invite-members>true</g:on-network-invite-members>
          <g:on-network-hang-timer>PT1M30S</g:on-network-hang-timer>
          <g:on-network-minimum-number-to-start>2</g:on-network-minimum-number-to-start>
        </list-service>
      </group>
      """;

  private String withUser(String profile) throws IOException {
    Files.writeString(folder.resolve("user.xml"), profile);
    return USUAL + "  - file: user.xml\n";
  }

  private GroupProfile group(String document, String id) throws Exception {
    Files.writeString(folder.resolve("group.xml"), document, StandardCharsets.UTF_16);
    return read(usual(
            "groups:\n",
            "groups:\n  - file: group.xml\n  - {id: '" + id + "', talkgroups: {p25: 9}}\n"))
        .directory()
        .groups()
        .get(0);
  }

  @Test
  void readsAProfileThatOtherSoftwareWrote() throws Exception {
    String profile = Files.readString(Samples.path("mcptt/xml/mcop-user-profile.xml"));
    UserProfile user =
        read(withUser(profile).replace("mcptt.example.com", "organization.org"))
            .directory()
            .user(McpttId.of("sip:police_chief@organization.org"))
            .orElseThrow();

    assertEquals("Police Chief", user.name());
    assertEquals(new Standing("organization.org", Set.of(), Permission.DEFAULT), user.standing());
  }

  @Test
  void aProfileGivesRightsAndASheetGivesTheRadio() throws Exception {
    Files.writeString(folder.resolve("radios.csv"), "id,Unit\nengine5,51\n");
    UserProfile user =
        read(withUser(PROFILE) + "  - file: radios.csv\n").directory().user(ENGINE).orElseThrow();

    assertEquals(Map.of("p25", 51), user.units());
    assertEquals(Set.of(Permission.EMERGENCY_ALERT), user.standing().may());
    assertEquals(
        new PrivateProfile(
            null,
            true,
            Set.of(McpttId.of("sip:a@mcptt.example.com")),
            false,
            Map.of(
                McpttId.of("sip:command@lmr.example.org"),
                Set.of(McpttId.of("sip:desk@mcptt.example.com"))),
            new ForwardingRule(
                false,
                true,
                false,
                Duration.ofSeconds(8),
                new Addressee(McpttId.of("sip:b@mcptt.example.com"), false))),
        user.privateCalls());
  }

  @Test
  void warnsOfAProfileThatTakesEmergenciesAwayOrIsDisabled() throws Exception {
    Settings mute = read(withUser(PROFILE.replace(">1<", ">0<")));
    assertEquals(Set.of(), mute.directory().standingOf(ENGINE).may());
    assertTrue(
        mute.warnings()
            .get(0)
            .contains("user.xml:16: these rules do not let the user raise an emergency"));

    Settings disabled = read(withUser(PROFILE.replace("<Status>true", "<Status>false")));
    assertEquals(0, disabled.directory().userCount());
    assertTrue(disabled.warnings().get(0).contains("<Status> is false"));
  }

  @Test
  void aFaultHasTheDocumentsLine() throws Exception {
    assertFault("13: users.forwarding.after 'soon' is not a time", PROFILE.replace("PT8S", "soon"));
    assertFault("18: <allow-activate-emergency-alert> is neither", PROFILE.replace(">1<", ">y<"));
    assertFault("5: this XML cannot be read", PROFILE.replace("</Common>", "</Commo>"));
    assertFault("1: this XML cannot be read: DOCTYPE", "<!DOCTYPE a [<!ENTITY b 'c'>]>" + PROFILE);
    assertFault("1: <group> is not the root of a user profile", GROUP);
  }

  private void assertFault(String start, String profile) throws IOException {
    List<String> faults = faults(withUser(profile));
    assertEquals(1, faults.size(), faults::toString);
    assertTrue(
        faults.get(0).startsWith(folder.resolve("user.xml") + ":" + start), faults::toString);
  }

  @Test
  void readsAGroupOfOurs() throws Exception {
    GroupProfile group = group(GROUP, "sip:tac@lmr.example.org");

    assertEquals("Tac & Rescue", group.name());
    assertEquals(GroupType.PREARRANGED, group.type());
    assertEquals(Map.of("p25", 9), group.talkgroups());
    assertEquals(Duration.ofSeconds(90), group.floor().hangTime());
    assertEquals(2, group.call().minimumToStart());
    assertEquals(
        List.of(
            new Member(McpttId.of("sip:a@mcptt.example.com"), 7, true, false, false, true, true),
            new Member(McpttId.of("sip:b@mcptt.example.com"), 1, false, false, true, true, true)),
        List.copyOf(group.members().values()));
  }

  @Test
  void leavesTheMembersOfAServersGroupToThatServer() throws Exception {
    GroupProfile group =
        group(
            GROUP
                .replace("tac@lmr.example.org", "tac@mcptt.example.com")
                .replace(">true<", ">false<"),
            "sip:tac@mcptt.example.com");

    assertEquals("county", group.server());
    assertEquals(GroupType.CHAT, group.type());
    assertEquals(Map.of(), group.members());
  }
}
