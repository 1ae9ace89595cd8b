package iwf.lmr.dmr;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.api.Talker;
import iwf.lmr.dmr.wire.Message;
import iwf.lmr.testkit.Datagram;
import iwf.lmr.testkit.Recorder;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class LoginTest extends Bench {
  @Test
  void logsInToHblinkAsItsOwnClientDoes() throws IOException {
    start("options", "Type=HBlink;");
    host.advanceMillis(0);
    assertEquals("the name master.test is unknown", host.linkDownCause());
    host.addName("master.test", FAR.getAddress());
    host.advanceMillis(1000);
    capture("login", 42300)
        .subList(0, 4)
        .forEach(answer -> host.deliver(answer.bytes(), FAR, GATEWAY));
    assertTrue(host.isLinkUp());
    host.advanceMillis(5000);

    List<Datagram> theirs = capture("login", 42301);
    List<Datagram> ours = host.takeSent();
    for (int i : new int[] {0, 1, 3, 4}) {
      assertEquals(theirs.get(i).hex(), ours.get(i).hex());
    }
    String configuration = new String(ours.get(2).bytes(), US_ASCII);
    assertEquals(theirs.get(2).hex().substring(0, 68), ours.get(2).hex().substring(0, 68));
    assertEquals(
        "302 01 3",
        configuration.length()
            + " "
            + configuration.substring(36, 38)
            + " "
            + configuration.charAt(97));
  }

  @Test
  void saysWhatIsRefusedAndKeepsTrying() throws IOException {
    host.addName("master.test", FAR.getAddress());
    start();
    host.advanceMillis(0);
    deliver(Message.RPTACK.with(7), FAR);
    deliver(Message.MSTNAK.with(ID), FAR);
    assertEquals("the master refuses the password", host.linkDownCause());
    host.advanceMillis(3000);
    assertEquals("RPTL>62031 RPTK>62031 RPTL>62031", sent());
    assertEquals("the master does not answer", host.linkDownCause());
  }

  @Test
  void givesUpAfterThreePingsAndStopsTheTalker() throws IOException {
    logIn();
    Recorder answers = new Recorder();
    toFire.transmit(Talker.of(100), answers);
    host.advanceMillis(19_999);
    assertTrue(host.isLinkUp());
    host.advanceMillis(1);
    assertFalse(host.isLinkUp());
    assertEquals("granted, refused UNAVAILABLE", answers.story());
  }

  @Test
  void listensOnlyToTheMasterAndUnkeysBeforeItLeaves() throws IOException {
    logIn();
    deliver(Message.MSTCL.with(ID), address(9));
    deliver(call(FIRE, 1).get(0).toBytes(ID), address(9));
    assertEquals(List.of("stranger", "stranger"), host.drops());
    speech(18).forEach(toFire.transmit(Talker.of(100), new Recorder())::send);
    host.takeSent();
    adapter.stop();
    assertEquals("DMRD>62031 RPTCL>62031", sent());
    assertEquals(0, host.pendingTasks());
  }
}
