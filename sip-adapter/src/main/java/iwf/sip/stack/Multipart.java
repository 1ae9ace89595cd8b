package iwf.sip.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;

/** Multipart bodies (RFC 2046 5.1, RFC 5621), octet for octet. */
public final class Multipart {
  /** Nested multiparts count too. */
  private static final int MAX_PARTS = 32;

  private static final MimeConfig CONFIG =
      MimeConfig.custom().setMaxLineLen(-1).setMalformedHeaderStartsBody(true).build();

  private Multipart() {}

  /** Joins parts with a boundary that nobody can guess, and so none of them holds. */
  public static BodyPart join(List<BodyPart> parts) {
    return join(Tokens.next(), parts);
  }

  /** Joins parts with the boundary that a protocol prescribes. */
  public static BodyPart join(String boundary, List<BodyPart> parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (BodyPart part : parts) {
      String id = part.id().isEmpty() ? "" : "\r\nContent-ID: <" + part.id() + ">";
      String head = "--" + boundary + "\r\nContent-Type: " + part.contentType() + id + "\r\n\r\n";
      out.writeBytes(head.getBytes(UTF_8));
      out.writeBytes(part.content());
      out.writeBytes("\r\n".getBytes(UTF_8));
    }
    out.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
    boolean token = boundary.chars().allMatch(Character::isLetterOrDigit);
    String parameter = token ? boundary : HeaderValue.quote(boundary);
    return new BodyPart("multipart/mixed;boundary=" + parameter, out.toByteArray());
  }

  /** The leaves of a multipart body, or else the body itself. */
  static List<BodyPart> split(BodyPart body) throws ParseException {
    if (!body.contentType().regionMatches(true, 0, "multipart/", 0, "multipart/".length())) {
      return List.of(body);
    }
    if (HeaderValue.parse(body.contentType()).parameter("boundary").orElse("").isEmpty()) {
      throw new ParseException("the multipart body names no boundary", 0);
    }
    try {
      List<BodyPart> parts = leaves(body);
      if (parts.isEmpty()) {
        throw new ParseException("the multipart body does not hold its boundary", 0);
      }
      return parts;
    } catch (IOException | MimeException | IllegalArgumentException e) {
      throw new ParseException("malformed multipart body: " + e.getMessage(), 0);
    }
  }

  private static List<BodyPart> leaves(BodyPart body) throws IOException, MimeException {
    MimeTokenStream stream = new MimeTokenStream(CONFIG);
    stream.setRecursionMode(RecursionMode.M_NO_RECURSE);
    stream.parseHeadless(new ByteArrayInputStream(body.content()), body.contentType());
    List<BodyPart> parts = new ArrayList<>();
    String type = "";
    String id = "";
    int count = 0;
    for (EntityState at = stream.getState();
        at != EntityState.T_END_OF_STREAM;
        at = stream.next()) {
      if (at == EntityState.T_START_BODYPART) {
        type = "";
        id = "";
        if (++count > MAX_PARTS) {
          throw new MimeException("more than " + MAX_PARTS + " parts");
        }
      } else if (at == EntityState.T_FIELD
          && stream.getField().getName().equalsIgnoreCase("Content-Type")) {
        type = stream.getField().getBody().strip();
      } else if (at == EntityState.T_FIELD
          && stream.getField().getName().equalsIgnoreCase("Content-ID")) {
        id = stream.getField().getBody().strip().replaceAll("^<|>$", "");
      } else if (at == EntityState.T_BODY) {
        parts.add(
            new BodyPart(
                type, id, stream.getDecodedInputStream().readNBytes(body.content().length)));
      }
    }
    return parts;
  }
}
