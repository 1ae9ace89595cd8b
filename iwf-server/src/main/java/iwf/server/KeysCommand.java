package iwf.server;

import iwf.core.directory.McpttId;
import iwf.security.KeyException;
import iwf.security.LocalKms;
import iwf.security.SecretFiles;
import iwf.security.SharedKey;
import iwf.security.SmallFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code iwf keys}: a KMS on the command line. It prints the files that it writes, and no key. */
@Command(
    name = "keys",
    description = "Make key material, for a site that has no key management server (KMS).",
    synopsisSubcommandLabel = "COMMAND")
final class KeysCommand {
  private static final int BAD_INPUT = 2;
  private static final int MAX_DAYS = 3650;
  private static final int MAX_PERIODS = 500;
  private static final String KMS_FOLDER = "The folder of the KMS.";
  private static final String IDENTITY = "Such as sip:iwf@lmr.example.org.";

  private interface Step {
    /** Gives the lines to print. */
    List<?> run() throws IOException, KeyException;
  }

  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  @Spec
  private CommandSpec spec;

  @Command(
      description = "Create a KMS. Keep its folder off the gateway: it can make anyone's keys.")
  int create(
      @Parameters(paramLabel = "KMS", description = KMS_FOLDER) Path folder,
      @Parameters(paramLabel = "NAME", description = "Such as kms.lmr.example.org.") String name,
      @Option(
              names = "--days",
              paramLabel = "N",
              defaultValue = "28",
              description = "The length of a key period (28).")
          int days,
      @Option(
              names = "--domain",
              paramLabel = "DOMAIN",
              description = "A domain whose users it serves. May be repeated.")
          @Nullable List<String> domains) {
    return report(
        () -> {
          Set<String> served = new HashSet<>();
          for (String domain : Objects.requireNonNullElse(domains, List.<String>of())) {
            served.add(host(domain).toLowerCase(Locale.ROOT));
          }
          return LocalKms.create(
                  host(name), Duration.ofDays(within("--days", days, MAX_DAYS)), served)
              .save(folder);
        });
  }

  @Command(description = "Issue key sets, into a folder that the keys setting can name.")
  int issue(
      @Parameters(index = "0", paramLabel = "KMS", description = KMS_FOLDER) Path kms,
      @Parameters(index = "1", paramLabel = "FOLDER", description = "Where to write.") Path folder,
      @Parameters(index = "2..*", arity = "1..*", paramLabel = "IDENTITY", description = IDENTITY)
          List<String> identities,
      @Option(
              names = "--periods",
              paramLabel = "N",
              defaultValue = "14",
              description = "How many key periods (14).")
          int periods,
      @Option(
              names = "--from",
              paramLabel = "YYYY-MM-DD",
              description = "A day in the first period (today).")
          @Nullable LocalDate day) {
    return report(
        () -> {
          if (day != null && (day.getYear() < 2000 || day.getYear() > 2100)) {
            throw new KeyException("--from must be in this century");
          }
          Instant from = day == null ? Instant.now() : day.atStartOfDay().toInstant(ZoneOffset.UTC);
          return LocalKms.read(kms)
              .issue(folder, from, within("--periods", periods, MAX_PERIODS), checked(identities));
        });
  }

  @Command(
      description =
          "Wrap a group master key (GMK) for each identity, as FOLDER/NAME.IDENTITY.mikey.")
  int gmk(
      @Parameters(index = "0", paramLabel = "KMS", description = KMS_FOLDER) Path folder,
      @Parameters(index = "1", paramLabel = "FOLDER", description = "Where to write.") Path into,
      @Parameters(index = "2", paramLabel = "NAME", description = "The group's, such as fire.")
          String name,
      @Parameters(index = "3..*", arity = "1..*", paramLabel = "IDENTITY", description = IDENTITY)
          List<String> identities,
      @Option(
              names = "--key",
              paramLabel = "FILE",
              description =
                  "Instead of a new GMK: a .mikey file made earlier, or a file with the GMK-ID, GMK and RAND in hexadecimal.")
          @Nullable Path given) {
    return report(
        () -> {
          LocalKms kms = LocalKms.read(folder);
          SharedKey gmk =
              given == null ? SharedKey.random(SharedKey.Purpose.GMK) : read(given, kms);
          return kms.wrap(gmk, into, name, Instant.now(), checked(identities));
        });
  }

  @Command(description = "Write a new key that both ends are given by hand, and print its setting.")
  int random(
      @Parameters(paramLabel = "KIND", description = "spk or gmk.") String kind,
      @Parameters(paramLabel = "FILE", description = "Where to write.") Path file) {
    return report(
        () -> {
          if (!kind.equals("spk") && !kind.equals("gmk")) {
            throw new KeyException("'" + kind + "' is neither spk nor gmk");
          }
          SharedKey key =
              SharedKey.random(kind.equals("spk") ? SharedKey.Purpose.SPK : SharedKey.Purpose.GMK);
          HexFormat hex = HexFormat.of();
          SecretFiles.write(Map.of(file, hex.formatHex(key.key()) + "\n"));
          // The id and the RAND are no secrets: MIKEY sends them in clear.
          return List.of(
              "%s: {id: %08x, key_file: '%s', rand: %s}"
                  .formatted(
                      kind,
                      key.id(),
                      file.toString().replace("'", "''"),
                      hex.formatHex(key.rand())));
        });
  }

  private static SharedKey read(Path file, LocalKms kms) throws KeyException {
    String text;
    try {
      text = SmallFile.text(file);
    } catch (IOException e) {
      throw new KeyException(file + " " + e.getMessage());
    }
    if (!text.matches("[\\p{XDigit}\\s]*")) {
      return kms.unwrap(text);
    }
    if (!text.matches("0\\p{XDigit}{7}(\\s+\\p{XDigit}{32}){2}")) {
      throw new KeyException(
          file
              + " should hold a GMK-ID of 8 digits that starts with 0, then a GMK and a RAND of 32");
    }
    String[] words = text.split("\\s+", -1);
    HexFormat hex = HexFormat.of();
    return new SharedKey(
        HexFormat.fromHexDigits(words[0]), hex.parseHex(words[1]), hex.parseHex(words[2]));
  }

  private static String[] checked(List<String> identities) throws KeyException {
    List<String> all = new ArrayList<>();
    for (String text : identities) {
      all.add(
          McpttId.parse(text)
              .orElseThrow(
                  () ->
                      new KeyException(
                          "'" + text + "' is not an MCPTT identity: write sip:name@domain"))
              .toString());
    }
    return all.toArray(String[]::new);
  }

  private static String host(String text) throws KeyException {
    if (!text.matches("[A-Za-z0-9][A-Za-z0-9.:-]{0,200}")) {
      throw new KeyException("'" + text + "' is not a domain name");
    }
    return text;
  }

  private static int within(String option, int value, int most) throws KeyException {
    if (value < 1 || value > most) {
      throw new KeyException(option + " must be from 1 to " + most);
    }
    return value;
  }

  private int report(Step step) {
    String fault;
    try {
      step.run().forEach(spec.commandLine().getOut()::println);
      return 0;
    } catch (FileAlreadyExistsException e) {
      fault = e.getFile() + " exists, and is never overwritten";
    } catch (AccessDeniedException e) {
      fault = e.getFile() + " may not be written by this user";
    } catch (IOException | KeyException e) {
      fault = e.getMessage();
    }
    spec.commandLine().getErr().println("iwf: " + fault);
    return BAD_INPUT;
  }
}
