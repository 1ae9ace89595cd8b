package iwf.lmr.api;

import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a radio system can do. The gateway decides from this alone, never from an adapter's name.
 * Start with {@link #speaking} and add the rest.
 */
public final class Abilities {
  /** A thing that some radio systems do and others do not. */
  public enum Feature {
    /**
     * It says which unit talks, perhaps a few frames late, and if it can, shows ours to its radios.
     */
    TALKER_ID,
    /** It runs a floor of its own, so it may be asked for the channel while a radio talks. */
    ARBITRATION,
    /** It has one channel, and so carries one group. */
    SINGLE_CHANNEL,
    /** It has private calls with one talker at a time. Declare who may talk first, too. */
    HALF_DUPLEX_CALLS,
    /** It has private calls in which both talk at once. */
    DUPLEX_CALLS,
    CALLER_TALKS_FIRST,
    CALLEE_TALKS_FIRST,
    /** A radio can be called without ringing. A system with private calls has this or the next. */
    AUTOMATIC_ANSWER,
    /** A radio can ring until its user answers. */
    MANUAL_ANSWER,
    /**
     * It has {@link Alarms}. Without them, an emergency call raises an alert, and radios hear
     * another's alert as a tone.
     */
    ALARMS,
    /** It says which radios are on a talkgroup. */
    AFFILIATION,
    /**
     * It acts on {@link Channel#notHeard}. Without that, an abandoned call ends with a low tone.
     */
    TELLS_TALKER,
    /** It has {@link RadioControl#locate}, and may report locations unasked. */
    LOCATION,
    /** It has {@link RadioControl#select}. */
    GROUP_SELECTION,
    /** It has {@link RadioControl#callGroup} and {@link RadioControl#callUnit}. */
    REMOTE_CALLS,
    /** It has {@link RadioControl#bindAlias}. */
    ALIAS_BINDING
  }

  private final Codec codec;
  private final Set<Feature> features;
  private final int maxTalkgroup;
  private final int maxUnit;
  private final @Nullable Codec encrypted;

  private Abilities(
      Codec codec,
      Set<Feature> features,
      int maxTalkgroup,
      int maxUnit,
      @Nullable Codec encrypted) {
    this.encrypted = encrypted;
    this.codec = codec;
    this.features = features;
    this.maxTalkgroup = maxTalkgroup;
    this.maxUnit = maxUnit;
  }

  /** A system that is sent voice in this codec, with no features and no limits on its ids. */
  public static Abilities speaking(Codec codec) {
    return new Abilities(codec, Set.of(), Integer.MAX_VALUE, Integer.MAX_VALUE, null);
  }

  public Abilities with(Feature feature) {
    Set<Feature> more = EnumSet.of(feature);
    more.addAll(features);
    return new Abilities(codec, more, maxTalkgroup, maxUnit, encrypted);
  }

  /** The largest talkgroup and unit id that the system can carry. Both start at 1. */
  public Abilities withIdsUpTo(int maxTalkgroup, int maxUnit) {
    return new Abilities(codec, features, maxTalkgroup, maxUnit, encrypted);
  }

  /** Its talkgroups exchange encrypted voice with systems that name the same form for it. */
  public Abilities passingEncrypted(Codec form) {
    return new Abilities(codec, features, maxTalkgroup, maxUnit, form);
  }

  /** The gateway never reads a frame in this codec. */
  public Optional<Codec> encryptedCodec() {
    return Optional.ofNullable(encrypted);
  }

  public Codec codec() {
    return codec;
  }

  public boolean has(Feature feature) {
    return features.contains(feature);
  }

  public boolean hasPrivateCalls() {
    return has(Feature.HALF_DUPLEX_CALLS) || has(Feature.DUPLEX_CALLS);
  }

  public boolean hasRadioControl() {
    return has(Feature.LOCATION)
        || has(Feature.GROUP_SELECTION)
        || has(Feature.REMOTE_CALLS)
        || has(Feature.ALIAS_BINDING);
  }

  public int maxTalkgroup() {
    return maxTalkgroup;
  }

  public int maxUnit() {
    return maxUnit;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Abilities that
        && codec.equals(that.codec)
        && features.equals(that.features)
        && maxTalkgroup == that.maxTalkgroup
        && maxUnit == that.maxUnit
        && Objects.equals(encrypted, that.encrypted);
  }

  @Override
  public int hashCode() {
    return Objects.hash(codec, features, maxTalkgroup, maxUnit, encrypted);
  }
}
