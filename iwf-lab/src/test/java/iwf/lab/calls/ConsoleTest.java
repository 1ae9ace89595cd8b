package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lab.audio.BandMeasure;
import iwf.lab.audio.Phrases;
import iwf.lab.audio.Sound;
import iwf.lab.p25.Talk;
import iwf.lab.radio.Heard;
import iwf.lmr.api.Codec;
import iwf.lmr.api.VoiceFrame;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** A technician's visit to the console, in Chromium. */
class ConsoleTest extends GatewayFixture {
  private static final String SCRIPT = "<script>document.title='pwned'</script>";
  private static final String ROSTER =
      """
      groups:
        - {id: "sip:fire1@mcptt.example.com", name: Fire Dispatch, talkgroups: {p25: 1}}
        - {id: "sip:ems@lmr.example.org", name: EMS, talkgroups: {repeater: 1}}
      users:
        - {id: "sip:engine5@lmr.example.org", name: "%s", units: {p25: 51}}
      """
          .formatted(SCRIPT);

  /** Keeps the loudest sample that the radio's filters have sent to the speaker. */
  private static final String TAP_THE_SPEAKER =
      """
      const connect = AudioNode.prototype.connect;
      AudioNode.prototype.connect = function (to) {
        if (this instanceof BiquadFilterNode && to instanceof AudioDestinationNode) {
          const tap = connect.call(this, new AnalyserNode(this.context, {fftSize: 32768}));
          const samples = new Float32Array(tap.fftSize);
          setInterval(() => {
            tap.getFloatTimeDomainData(samples);
            window.loudest = samples.reduce((a, b) => Math.max(a, b), window.loudest ?? 0);
          }, 200);
        }
        return connect.call(this, to);
      };
      """;

  private Browser browser;

  @Test
  @Timeout(value = 4, unit = TimeUnit.MINUTES)
  void aTechnicianWatchesListensReadsALadderAndTalks() throws Exception {
    start("amr-wb", ROSTER);
    awaitAffiliation(1);
    Path microphone = folder.resolve("microphone.wav");
    Phrases.RESPONDING.sound().writeWav(microphone);
    try (Browser opened = new Browser(microphone)) {
      browser = opened;
      browser.resize(1280, 800);
      signIn();
      watchAndListen();
      acknowledge();
      readTheLadder();
      talk();
      onAPhone();
      assertEquals(List.of(), browser.errors());
      loseTheGateway();
    }
  }

  private void signIn() throws Exception {
    browser.driver.get(gateway.console().toString());
    browser.see("#sign-in", "Token");
    browser.find("[name=token]").sendKeys("wrong", Keys.ENTER);
    browser.see("#sign-in", "does not accept");
    browser.shoot("sign-in");
    browser.errors();
    browser.find("[name=token]").sendKeys(gateway.token(), Keys.ENTER);
    browser.see(".link", "Up");
  }

  private void watchAndListen() throws Exception {
    browser.driver.executeScript(TAP_THE_SPEAKER);
    browser.press(browser.find("[aria-label='Listen to Fire Dispatch']"));
    browser.see("#radio", "Listening");
    List<VoiceFrame> speech =
        Collections.nCopies(4, frames(Phrases.DONT_ENTER, Codec.IMBE)).stream()
            .flatMap(List::stream)
            .toList();
    var spoken = p25.talk(Talk.of(1, 51, speech).emergency());
    browser.await(
        "document.querySelector('.talking .meter')?.ariaValueNow > -40 && document.querySelector('.talking .talker').innerText.includes('Radio · p25')");
    browser.see(".unseen", "EMERGENCY CALL " + SCRIPT);
    browser.see(".unseen", "EMERGENCY ALERT " + SCRIPT);
    browser.see(".talker", SCRIPT);
    browser.shoot("emergency");
    browser.await("window.loudest > 0.05");
    assertEquals(1L, browser.driver.executeScript("return document.scripts.length"));
    await(spoken);
  }

  private void acknowledge() {
    for (int left = 2; left > 0; left--) {
      browser.await("document.title.startsWith('⚠ EMERGENCY (" + left + ")')");
      browser.click("Acknowledge");
    }
    browser.await("document.title === 'lmr.example.org · IWF'");
    browser.see(".emergency", "acknowledged by admin");
    browser.click("Cancel emergency");
    browser.see("dialog", "known to be safe");
    browser.shoot("confirm");
    browser.click("Cancel emergency");
    browser.await("document.querySelectorAll('.emergency').length < 2");
  }

  private void readTheLadder() {
    browser.click("History");
    browser.find("[name=text]").sendKeys("engine5", Keys.ENTER);
    browser.await("location.hash.includes('engine5')");
    browser.see("td", SCRIPT);
    browser.shoot("history");
    browser.press(browser.driver.findElement(By.xpath("//tr[td='Group call']//a")));
    browser.see(".ladder .sip", "INVITE");
    browser.see(".ladder .floor", "Floor");
    browser.see(".ladder", "p25");
    browser.resize(1280, 1400);
    browser.shoot("ladder");
    browser.find(".ladder button").sendKeys(Keys.ENTER);
    browser.see(".ladder pre", "Call-ID");
    browser.resize(390, 1400);
    browser.see(".ladder .route", "p25 to Gateway");
    browser.shoot("phone-ladder");
    browser.resize(1280, 800);
  }

  private void talk() throws Exception {
    Operator.Headset counter = Operator.of(gateway).tune(EMS);
    browser.click("Board");
    browser.press(browser.find("[aria-label='Listen to EMS']"));
    browser.see("#radio", "Listening");
    browser.click("Turn on microphone");
    browser.see("#radio", "space bar");
    new Actions(browser.driver).keyDown(Keys.SPACE).perform();
    browser.see("#radio", "On the air");
    browser.see(".talking", "Console");
    counter.hear(3 * Phrases.RESPONDING.sound().frames().size());
    browser.shoot("talking");
    new Actions(browser.driver).keyUp(Keys.SPACE).perform();

    Heard heard = testbed.repeater().awaitHeard(PATIENCE);
    assertTrue(heard.ended());
    assertTrue(
        holds(sound(heard.frames()), Phrases.RESPONDING.sound()), "the radio heard other words");
    assertFalse(holds(sound(heard.frames()), Phrases.DONT_ENTER.sound()));
    browser.click("System");
    browser.see("tr", "talk");
    browser.shoot("system");
  }

  /** The microphone is somewhere in its loop when the button goes down. */
  private static boolean holds(Sound heard, Sound phrase) {
    Duration step = Duration.ofMillis(200);
    Sound words = phrase.slice(step, step.multipliedBy(5));
    return IntStream.range(0, (int) heard.duration().dividedBy(step) - 6)
        .mapToObj(i -> heard.slice(step.multipliedBy(i), step.multipliedBy(i + 6L)))
        .anyMatch(part -> BandMeasure.of(words, part).passes());
  }

  private void onAPhone() {
    browser.click("Dark theme");
    browser.resize(390, 844);
    for (String page : List.of("history", "system", "group/" + EMS, "board")) {
      browser.driver.executeScript("location.hash = arguments[0]", page);
      browser.see("main h2", "");
      browser.await("!document.querySelector('main').innerText.includes('Searching')");
      browser.shoot("phone-" + page.split("/", -1)[0]);
      assertEquals(
          390L, browser.driver.executeScript("return document.documentElement.scrollWidth"), page);
    }
    browser.resize(1280, 800);
  }

  private void loseTheGateway() throws Exception {
    gateway.kill();
    browser.see("#lost", "No contact with the gateway since");
    browser.see("#radio", "you hear nothing");
    browser.shoot("lost");
  }
}
