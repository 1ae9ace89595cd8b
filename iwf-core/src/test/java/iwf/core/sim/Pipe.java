package iwf.core.sim;

/** Delays what passes through it, and keeps its order. */
final class Pipe {
  private final World world;
  private long last;

  Pipe(World world) {
    this.world = world;
  }

  void send(int delay, Runnable arrival) {
    last = Math.max(last, world.now() + delay);
    world.after(last - world.now(), arrival);
  }
}
