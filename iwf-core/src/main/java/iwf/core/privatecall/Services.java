package iwf.core.privatecall;

import iwf.core.forwarding.Forwarding;
import java.util.LinkedHashSet;
import java.util.Set;

/** What every private call shares. */
record Services(
    PrivateContext context,
    Lines lines,
    Forwarding forwarding,
    Admission admission,
    Set<Conversation> conversations,
    Set<Ringing> ringingPhones) {
  static Services of(PrivateContext context) {
    Lines lines = new Lines(context);
    Forwarding forwarding =
        new Forwarding(
            context.directory(), context.rules().immediateForwardings(), context.store());
    return new Services(
        context,
        lines,
        forwarding,
        new Admission(context.directory(), context.signalling().clients(), lines, forwarding),
        new LinkedHashSet<>(),
        new LinkedHashSet<>());
  }
}
