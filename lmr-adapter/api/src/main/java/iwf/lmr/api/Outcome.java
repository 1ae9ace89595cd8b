package iwf.lmr.api;

/** Takes the one answer to a request. It may be given from within the request. */
public interface Outcome {
  void done();

  void failed();
}
