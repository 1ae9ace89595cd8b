package iwf.sip.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A message's body, or one part of it. Its octets are never converted, nor copied. */
public final class BodyPart {
  private final String contentType;
  private final String id;
  private final byte[] content;

  /** The content type may have parameters. It is empty if the sender gave none. */
  public BodyPart(String contentType, byte[] content) {
    this(contentType, "", content);
  }

  BodyPart(String contentType, String id, byte[] content) {
    this.id = SipMessage.oneLine(id);
    this.contentType = SipMessage.oneLine(contentType);
    this.content = content;
  }

  public static BodyPart text(String contentType, String text) {
    return new BodyPart(contentType, text.getBytes(UTF_8));
  }

  /**
   * Its Content-ID, without the angle brackets; empty if it has none. Only a multipart has room for
   * it.
   */
  public String id() {
    return id;
  }

  public BodyPart withId(String newId) {
    return new BodyPart(contentType, newId, content);
  }

  public String contentType() {
    return contentType;
  }

  /** Whether it has this media type, whatever the case and parameters. */
  public boolean is(String mediaType) {
    return HeaderValue.parse(contentType).is(mediaType);
  }

  public byte[] content() {
    return content;
  }

  /** The content as UTF-8. */
  public String text() {
    return new String(content, UTF_8);
  }
}
