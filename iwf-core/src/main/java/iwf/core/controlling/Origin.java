package iwf.core.controlling;

import iwf.core.directory.McpttId;
import iwf.core.talk.Talk;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who started a call: a user on a leg, or on a radio channel. */
final class Origin {
  private final McpttId user;
  private final @Nullable String channel;
  private final boolean broadcast;
  private @Nullable MemberLeg leg;

  Origin(McpttId user, @Nullable String channel, boolean broadcast) {
    this.user = user;
    this.channel = channel;
    this.broadcast = broadcast;
  }

  McpttId user() {
    return user;
  }

  /** Null unless a radio started it. */
  @Nullable String channel() {
    return channel;
  }

  boolean isBroadcast() {
    return broadcast;
  }

  /** The caller's leg, or the one that has replaced it. */
  void isOn(MemberLeg next) {
    leg = next;
  }

  boolean is(MemberLeg other) {
    return other == leg;
  }

  boolean is(Talk talk) {
    return user.equals(talk.speaker().id()) && Objects.equals(channel, talk.speaker().channel());
  }
}
