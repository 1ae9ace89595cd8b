package iwf.lab.mcptt;

/** The gateway refused a call, an affiliation or the floor. */
public final class RefusedException extends Exception {
  private static final long serialVersionUID = 1;

  RefusedException(Object why) {
    super(why.toString());
  }
}
