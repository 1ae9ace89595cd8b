package iwf.lab.mcptt;

import iwf.core.directory.McpttId;
import iwf.core.floor.FloorMessage;
import iwf.lab.site.Event.Kind;
import iwf.lab.site.Site;
import iwf.lmr.api.VoiceFrame;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A phone's side of a floor that the gateway runs. It is used on the site's thread. */
final class FloorButton {
  private record Press(List<VoiceFrame> frames, CompletableFuture<List<Long>> sent) {}

  private final Site site;
  private final McpttId id;
  private final Leg leg;
  private final Earpiece earpiece;
  private @Nullable Press waiting;

  FloorButton(Site site, McpttId id, Leg leg, Earpiece earpiece) {
    this.site = site;
    this.id = id;
    this.leg = leg;
    this.earpiece = earpiece;
  }

  /** Asks for the floor, talks once it is granted, and releases. Gives when each frame was sent. */
  CompletableFuture<List<Long>> press(List<VoiceFrame> frames, int priority) {
    waiting = new Press(frames, site.promise());
    leg.send(new FloorMessage.Request(OptionalInt.of(priority), null));
    return waiting.sent();
  }

  void receive(FloorMessage message) {
    if (message instanceof FloorMessage.Granted granted) {
      earpiece.end();
      speak(granted.ssrc().orElse(id.hashCode()));
    } else if (message instanceof FloorMessage.Taken taken) {
      earpiece.begin(taken.talker());
    } else if (message instanceof FloorMessage.Idle) {
      earpiece.end();
    } else if (message instanceof FloorMessage.Deny denial) {
      deny("Floor Deny " + denial.cause());
    } else if (message instanceof FloorMessage.Revoke) {
      site.report(Kind.DENIED, id.user() + " is interrupted");
      leg.hush();
    }
  }

  private void speak(int ssrc) {
    Press press = waiting;
    waiting = null;
    if (press != null) {
      site.report(Kind.GRANTED, id.user() + " is granted the floor");
      leg.talk(
          press.frames(),
          ssrc,
          times -> {
            site.report(Kind.UNKEYED, id.user() + " releases");
            leg.send(new FloorMessage.Release(null));
            press.sent().complete(times);
          });
    }
  }

  void deny(String why) {
    if (waiting != null) {
      site.report(Kind.DENIED, id.user() + " is denied the floor");
      waiting.sent().completeExceptionally(new RefusedException(why));
      waiting = null;
    }
  }
}
