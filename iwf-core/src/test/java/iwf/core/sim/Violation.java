package iwf.core.sim;

/** A broken invariant. Its message starts with the invariant's name. */
final class Violation extends AssertionError {
  private static final long serialVersionUID = 1;

  Violation(Invariant broken, String what, World world, Throwable cause) {
    super("%s: %s, at %s of seed %d".formatted(broken, what, world.time(), world.seed), cause);
  }
}
