package iwf.lab.calls;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, which can reach nothing but loopback. */
final class Browser implements AutoCloseable {
  private static final String AWAIT =
      """
      const [condition, done] = arguments;
      const look = () => (%s) ? done() : setTimeout(look, 20);
      look();
      """;

  private static final String LABELLED =
      """
      const among = document.querySelector('dialog') ? 'dialog button' : 'button, a';
      return [...document.querySelectorAll(among)].find(e => e.checkVisibility() && e.innerText === arguments[0]);
      """;

  final ChromeDriver driver;

  /** Its microphone hears the WAV file, over and over. */
  Browser(Path microphone) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-first-run",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--hide-scrollbars",
                "--use-fake-ui-for-media-stream",
                "--use-fake-device-for-media-stream",
                "--use-file-for-fake-audio-capture=" + microphone,
                // The sandbox of the audio service would keep it from that file.
                "--disable-features=AudioServiceSandbox");
    if (new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox");
    }
    // With both programs named, Selenium looks for neither on the Internet.
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
    driver
        .manage()
        .timeouts()
        .implicitlyWait(GatewayFixture.PATIENCE)
        .scriptTimeout(GatewayFixture.PATIENCE);
  }

  private static File onPath(String program) {
    return Stream.of(System.getenv("PATH").split(":", -1))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError("scripts/test has not yet installed " + program));
  }

  /** Waits until something that this selects shows this text. */
  void see(String selector, String text) {
    String shows =
        "[...document.querySelectorAll(condition[0])].some(e => e.checkVisibility() && e.innerText.includes(condition[1]))";
    try {
      driver.executeAsyncScript(AWAIT.formatted(shows), List.of(selector, text));
    } catch (RuntimeException e) {
      shoot("failure");
      throw new AssertionError(
          selector + " did not show '" + text + "'. " + errors() + "\n" + find("body").getText(),
          e);
    }
  }

  void await(String expression) {
    driver.executeAsyncScript(AWAIT.formatted(expression), "");
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** The first visible button or link with this text. */
  void click(String text) {
    see("button, a", text);
    press((WebElement) driver.executeScript(LABELLED, text));
  }

  /** As a person would, it first scrolls the element out from under the bars. */
  void press(WebElement element) {
    driver.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
    element.click();
  }

  void resize(int width, int height) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  /** Into {@code target/screenshots}, for a person to look at. */
  void shoot(String name) {
    try {
      Path folder = Files.createDirectories(Path.of("target", "screenshots"));
      Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What the page has thrown, or been refused, since it was last asked. */
  List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
