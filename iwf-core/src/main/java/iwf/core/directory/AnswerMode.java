package iwf.core.directory;

/** Automatic or manual commencement (RFC 5373). */
public enum AnswerMode {
  AUTO,
  MANUAL
}
