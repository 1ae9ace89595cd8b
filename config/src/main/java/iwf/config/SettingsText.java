package iwf.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A file as clean lines, however its editor saved it. */
final class SettingsText {
  static final int MAX_SIZE = 64 << 20;

  /** The YAML scanner's time grows with the square of a token's length. */
  static final int MAX_LINE = 1 << 20;

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String SAVE_AS_UTF_8 = "save the file as plain text in UTF-8";
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\x{FFFE}\\x{FFFF}&&[^\\t]]");
  private static final Pattern ODD_INDENT = Pattern.compile(" *+\\h");
  private static final Pattern GAP_AFTER_KEY =
      Pattern.compile("^( *+(?:(?:- ++)?[\\w-]++:|-))(?! *+\\H)\\h++");
  private static final Pattern GAP_BEFORE_COMMENT =
      Pattern.compile("\\t(?=[ \\t]{0,80}#[^\"']*+$)");
  private static final Pattern NAME_CUT_SHORT =
      Pattern.compile("[ -]*+name: ++[^\"'#]++(?<=\\S )#\\S");

  /** Octets that no text in Windows-1252 has: a Latin accent, or two other letters, in UTF-8. */
  private static final Pattern PLAINLY_UTF_8 =
      Pattern.compile(
          "[\\xC2\\xC3][\\x80-\\xBF]|\\xE2[\\x80\\x82][\\x80-\\xBF]|(?:[\\xC4-\\xEF][\\x80-\\xBF]{1,2}){2}");

  private SettingsText() {}

  static List<String> read(Path file, Findings findings) throws SettingsException {
    List<String> lines = decode(bytes(file, findings), findings);
    for (int i = 0; i < lines.size(); i++) {
      lines.set(i, tidy(lines.get(i), i + 1, findings));
    }
    findings.throwIfFaulty();
    return lines;
  }

  /** The lines as they are, in whichever encoding. */
  static List<String> decode(byte[] bytes, Findings findings) throws SettingsException {
    Charset wide = wideCharset(bytes);
    return wide == null ? narrowLines(bytes, findings) : wideLines(bytes, wide, findings);
  }

  static byte[] bytes(Path file, Findings findings) throws SettingsException {
    if (Files.isDirectory(file)) {
      throw findings.fatal(1, "this is a folder", "name the settings file in it");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_SIZE + 1);
      if (bytes.length > MAX_SIZE) {
        throw findings.fatal(
            1, "the file is larger than 64 MiB", "check that it is a settings file");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw findings.fatal(1, "there is no such file", "check its name and folder");
    } catch (AccessDeniedException e) {
      throw findings.fatal(
          1, "this user may not read the file", "change its owner or its permissions");
    } catch (IOException e) {
      throw findings.fatal(
          1, "the file cannot be read: " + e.getMessage(), "check its name and folder");
    }
  }

  /** By a byte order mark, or by the zeros around a first character in ASCII (YAML 1.2, 5.2). */
  private static @Nullable Charset wideCharset(byte[] bytes) {
    if (bytes.length < 2) {
      return null;
    }
    ByteBuffer start = ByteBuffer.wrap(bytes);
    if (bytes.length >= 4 && start.getChar(0) == 0) {
      return Charset.forName("UTF-32BE");
    } else if (bytes.length >= 4 && start.getChar(2) == 0) {
      return Charset.forName("UTF-32LE");
    } else if (start.getChar(0) == 0xFEFF || bytes[0] == 0) {
      return UTF_16BE;
    } else if (start.getChar(0) == 0xFFFE || bytes[1] == 0) {
      return UTF_16LE;
    }
    return null;
  }

  private static List<String> wideLines(byte[] bytes, Charset charset, Findings findings)
      throws SettingsException {
    CharBuffer text = CharBuffer.allocate(bytes.length / 2);
    boolean damaged = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    List<String> lines = split(text.flip().toString());
    if (damaged) {
      String cause = "the file starts as " + charset + " but does not go on as that";
      throw findings.fatal(Math.max(1, lines.size()), cause, SAVE_AS_UTF_8);
    }
    return lines;
  }

  /** Line by line, since a file that two editors have touched can be in both encodings. */
  private static List<String> narrowLines(byte[] bytes, Findings findings)
      throws SettingsException {
    String whole = decode(bytes, UTF_8);
    if (whole != null) {
      return split(whole);
    }
    List<String> lines = split(new String(bytes, ISO_8859_1));
    boolean guessed = false;
    for (int i = 0; i < lines.size(); i++) {
      byte[] octets = lines.get(i).getBytes(ISO_8859_1);
      String line = decode(octets, UTF_8);
      if (line == null) {
        if (PLAINLY_UTF_8.matcher(lines.get(i)).find()) {
          throw findings.fatal(
              i + 1,
              "this line mixes UTF-8 with another encoding",
              "retype its accents, and " + SAVE_AS_UTF_8);
        }
        line = decode(octets, WINDOWS_1252);
        if (line == null) {
          throw findings.fatal(i + 1, "this line is neither UTF-8 nor Windows-1252", SAVE_AS_UTF_8);
        } else if (!guessed) {
          findings.warn(
              i + 1, "this line is not UTF-8, and was read as Windows-1252", SAVE_AS_UTF_8);
          guessed = true;
        }
      }
      lines.set(i, line);
    }
    return lines;
  }

  private static @Nullable String decode(byte[] octets, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(octets)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }

  private static List<String> split(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) <= ' ') {
      end--; // DOS tools end a file with Ctrl-Z.
    }
    return text.substring(0, end).lines().collect(Collectors.toCollection(ArrayList::new));
  }

  private static String tidy(String raw, int number, Findings findings) throws SettingsException {
    if (raw.length() > MAX_LINE) {
      throw findings.fatal(
          number, "this line has more than " + MAX_LINE + " characters", "break it up");
    }
    // Files that were joined have a byte order mark each.
    String line = (raw.startsWith("\uFEFF") ? raw.substring(1) : raw).stripTrailing();
    String content = line.replace('\u00A0', ' ').strip();
    if (content.isEmpty()) {
      return "";
    }
    Matcher unprintable = UNPRINTABLE.matcher(line);
    if (unprintable.find()) {
      String code = "U+%04X".formatted((int) line.charAt(unprintable.start()));
      throw findings.fatal(
          number, "this line has the control character " + code, "remove it, and " + SAVE_AS_UTF_8);
    }
    Matcher indent = ODD_INDENT.matcher(line);
    if (indent.lookingAt()) {
      if (content.startsWith("#")) {
        return content;
      }
      String what = indent.group().endsWith("\t") ? "a tab" : "a no-break or other special space";
      findings.fault(number, "this line is indented with " + what, "indent with plain spaces");
    }
    if (NAME_CUT_SHORT.matcher(line).lookingAt()) {
      findings.warn(
          number,
          "# starts a comment, so the name ends before it",
          "put the name in quotes to keep all of it");
    }
    // YAML allows a tab in both places, and SnakeYAML does not.
    return GAP_BEFORE_COMMENT
        .matcher(GAP_AFTER_KEY.matcher(line).replaceFirst("$1 "))
        .replaceAll(" ");
  }
}
