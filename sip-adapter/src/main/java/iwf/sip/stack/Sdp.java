package iwf.sip.stack;

import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A peer's session description (RFC 8866), as far as offer and answer need it. Lines may come in
 * any order within their section, and one that we have no use for cannot cost a call.
 */
public record Sdp(List<Media> media) {
  public static final String MIME_TYPE = "application/sdp";

  private static final int MAX_MEDIA = 16;
  private static final int MAX_FORMATS = 128;
  private static final int MAX_LINES = 512;
  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Set<String> DIRECTIONS =
      Set.of("a=sendrecv", "a=sendonly", "a=recvonly", "a=inactive");

  /**
   * One m= section.
   *
   * @param lines its own, and then the session's, so that the first match is the one in force
   */
  public record Media(
      String kind, int port, String protocol, List<String> formats, List<String> lines) {
    /** What follows a prefix such as {@code a=ptime:}. */
    public Optional<String> value(String prefix) {
      return lines.stream()
          .filter(line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
          .map(line -> line.substring(prefix.length()).strip())
          .findFirst();
    }

    /** The connection address, as written. */
    public Optional<String> host() {
      return value("c=").map(line -> line.substring(line.lastIndexOf(' ') + 1));
    }

    public String direction() {
      return lines.stream()
          .map(line -> line.toLowerCase(Locale.ROOT))
          .filter(DIRECTIONS::contains)
          .findFirst()
          .orElse("a=sendrecv")
          .substring(2);
    }
  }

  public static Sdp parse(String text) throws ParseException {
    List<String> lines = text.lines().map(l -> SPACE.matcher(l.strip()).replaceAll(" ")).toList();
    List<String> session = new ArrayList<>();
    List<List<String>> sections = new ArrayList<>();
    for (String line : lines) {
      if (line.startsWith("m=")) {
        sections.add(new ArrayList<>());
      }
      (sections.isEmpty() ? session : sections.get(sections.size() - 1)).add(line);
    }
    if (!session.contains("v=0")) {
      throw new ParseException("SDP: no v=0 line", 0);
    }
    if (lines.size() > MAX_LINES || sections.size() > MAX_MEDIA) {
      throw new ParseException("SDP: over " + MAX_LINES + " lines or " + MAX_MEDIA + " streams", 0);
    }
    List<Media> media = new ArrayList<>();
    for (List<String> section : sections) {
      section.addAll(session);
      media.add(media(section));
    }
    return new Sdp(media);
  }

  private static Media media(List<String> lines) throws ParseException {
    List<String> fields = List.of(SPACE.split(lines.get(0).substring(2).strip()));
    long port =
        fields.size() < 4 ? -1 : HeaderValue.number(fields.get(1).split("/", 2)[0]).orElse(-1);
    if (port < 0 || port > 0xFFFF || fields.size() > 3 + MAX_FORMATS) {
      throw new ParseException("SDP: malformed line " + lines.get(0), 0);
    }
    return new Media(
        fields.get(0), (int) port, fields.get(2), fields.subList(3, fields.size()), lines);
  }
}
