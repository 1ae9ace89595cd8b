package iwf.core.capacity;

import iwf.lmr.api.Urgency;

/** One call's hold on the gateway's {@link Capacity}. It is used on the call's loop. */
public final class Claim {
  private final Capacity capacity;
  private final Capacity.Share share;
  private Runnable preempted = this::release;
  private boolean released;

  /** A standing call holds its paths only while somebody talks. */
  Claim(Allowance allowance, int paths, boolean standing) {
    this.capacity = allowance.capacity();
    this.share = new Capacity.Share(paths, standing, () -> allowance.loop().accept(this::evicted));
  }

  /** False if the call is an ordinary one, and there is no room. */
  public boolean take() {
    return capacity.take(share);
  }

  public boolean isReleased() {
    return released;
  }

  /** The task ends the call at once, and so releases the claim. */
  public void whenPreempted(Runnable end) {
    preempted = end;
  }

  public void rank(Urgency now) {
    boolean rose = now.outranks(share.urgency);
    capacity.revise(share, () -> share.urgency = now);
    if (rose) {
      capacity.reprieve(share);
    }
  }

  public void release() {
    released = true;
    capacity.giveBack(share);
  }

  Urgency urgency() {
    return share.urgency;
  }

  void talking(boolean now) {
    capacity.revise(share, () -> share.talking = now);
  }

  void openedPorts() {
    capacity.revise(share, () -> share.pairs++);
  }

  private void evicted() {
    if (capacity.isLeaving(share)) {
      preempted.run();
    }
  }
}
