package iwf.core.privatecall;

import iwf.core.directory.Directory;
import iwf.core.directory.McpttId;
import iwf.core.directory.Radio;
import iwf.lmr.api.CallTerms;
import iwf.lmr.api.PrivateCall;
import iwf.lmr.api.Urgency;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which radios can be reached, and which are in a call. */
final class Lines {
  private final PrivateContext context;
  private final Set<String> linksUp = new LinkedHashSet<>();
  private final Map<McpttId, RadioParty> engaged = new HashMap<>();

  private final Set<PhoneConversation> phoneCalls = new LinkedHashSet<>();

  Lines(PrivateContext context) {
    this.context = context;
  }

  /** A radio counts as reachable until its system says otherwise, which it does when called. */
  Optional<Radio> reach(McpttId user) {
    return context.directory().radiosOf(user).stream()
        .filter(
            radio ->
                radio.system().abilities().hasPrivateCalls()
                    && linksUp.contains(radio.system().name()))
        .findFirst();
  }

  Optional<RadioParty> partyOf(McpttId user) {
    return Optional.ofNullable(engaged.get(user));
  }

  Optional<Conversation> conversationOf(McpttId user) {
    return partyOf(user).flatMap(RadioParty::conversation);
  }

  /** The calls that hold no radio. */
  Set<PhoneConversation> phoneCalls() {
    return phoneCalls;
  }

  boolean areFull() {
    return engaged.size() + phoneCalls.size() >= context.rules().maxCalls();
  }

  /** Whether the user's radio is free, or in a call that is less urgent than this. */
  boolean canRing(McpttId user, Urgency urgency) {
    return partyOf(user).map(party -> party.yieldsTo(urgency)).orElse(true);
  }

  /** Calls a radio that {@link #canRing}. */
  RadioParty ring(McpttId caller, Radio radio, CallTerms terms, RadioParty.Owner owner) {
    partyOf(radio.user()).ifPresent(RadioParty::preempt);
    RadioParty party = engage(radio);
    party.ownedBy(owner);
    // An adapter stands for the caller's unit id, and so would take a real radio's calls from it.
    Directory directory = context.directory();
    party.ring(
        context.radios(),
        directory.unitOf(radio.system(), directory.isRadioSide(caller) ? null : caller),
        terms);
    return party;
  }

  RadioParty engage(Radio radio) {
    RadioParty party = new RadioParty(radio, closed -> engaged.remove(radio.user(), closed));
    engaged.put(radio.user(), party);
    return party;
  }

  /** A functional alias's holder: one whose radio is free, else an MCPTT user, else any. */
  Optional<McpttId> choose(McpttId alias, McpttId... unsuitable) {
    return context.directory().holdersOf(alias).stream()
        .filter(holder -> !List.of(unsuitable).contains(holder))
        .min(Comparator.comparingInt(this::rank));
  }

  private int rank(McpttId holder) {
    if (!context.directory().isRadioSide(holder)) {
      return 1;
    }
    return reach(holder).isPresent() && !engaged.containsKey(holder) ? 0 : 2;
  }

  void linkChanged(String system, boolean up) {
    if (up) {
      linksUp.add(system);
      return;
    }
    linksUp.remove(system);
    for (RadioParty party : all()) {
      if (party.radio().system().name().equals(system)) {
        party.refused(PrivateCall.Refusal.UNREACHABLE);
      }
    }
  }

  List<RadioParty> all() {
    return List.copyOf(engaged.values());
  }
}
