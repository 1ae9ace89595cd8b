package iwf.media.codec;

/** A native codec library could not be loaded. The message tells an operator what to install. */
public final class MissingCodecException extends RuntimeException {
  private static final long serialVersionUID = 1;

  MissingCodecException(String message, Throwable cause) {
    super(message, cause);
  }
}
