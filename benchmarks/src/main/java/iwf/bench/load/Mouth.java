package iwf.bench.load;

/** Somebody who can talk. */
interface Mouth {
  /** Runs the task once it may. */
  void keyUp(Runnable granted);

  void send(Speech speech, int index);

  void unkey();
}
