package iwf.schemas;

import iwf.schemas.bound.mcs.SelectedProfile;
import iwf.schemas.bound.poc.Answering;
import iwf.schemas.bound.poc.Entity;
import iwf.schemas.bound.poc.ObjectFactory;
import iwf.schemas.bound.poc.Settings;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * One client's service settings (RFC 4354, TS 24.379 7.4.1.2.2).
 *
 * @param entity the client's instance id; empty if the body names none
 * @param profileIndex which of the user's profiles is selected
 */
public record PocSettings(
    String entity, @Nullable AnswerMode answerMode, @Nullable Integer profileIndex) {
  public static final String MIME_TYPE = "application/poc-settings+xml";

  private static final Binding<Settings> BINDING =
      new Binding<>(
          new QName("urn:oma:params:xml:ns:poc:poc-settings", "poc-settings"),
          Settings.class,
          Map.of("urn:3gpp:mcsSettings:1.0", "mcs10Set"),
          ObjectFactory.class,
          iwf.schemas.bound.mcs.ObjectFactory.class);

  public enum AnswerMode {
    AUTOMATIC,
    MANUAL
  }

  /** Reads the first entity of a body whose Content-Type may have had a {@code charset}. */
  public static PocSettings read(byte[] body, @Nullable String charset) throws BodyException {
    Settings settings = BINDING.bind(BINDING.parse(XmlText.decode(body, charset)));
    if (settings.getEntity().isEmpty()) {
      return new PocSettings("", null, null);
    }
    Entity entity = settings.getEntity().get(0);
    Answering answering = entity.getAmSettings();
    SelectedProfile profile = entity.getSelectedUserProfileIndex();
    return new PocSettings(
        Objects.requireNonNullElse(entity.getId(), "").strip(),
        answering == null ? null : read(answering),
        profile == null ? null : read(profile));
  }

  /** RFC 4354 has one spelling, and the prose of TS 24.379 7.2.2 another. */
  private static @Nullable AnswerMode read(Answering answering) throws BodyException {
    String mode = Objects.requireNonNullElse(answering.getAnswerMode(), "");
    return switch (mode.toLowerCase(Locale.ROOT)) {
      case "" -> null;
      case "automatic", "auto-answer" -> AnswerMode.AUTOMATIC;
      case "manual", "manual-answer" -> AnswerMode.MANUAL;
      default -> throw new BodyException("<answer-mode> is neither automatic nor manual: " + mode);
    };
  }

  private static @Nullable Integer read(SelectedProfile profile) throws BodyException {
    String index = String.join("", Binding.valuesOf(profile.getContent(), String.class)).strip();
    if (index.isEmpty()) {
      return null;
    }
    if (!index.matches("[0-9]{1,9}")) {
      throw new BodyException("<selected-user-profile-index> is not a whole number: " + index);
    }
    return Integer.valueOf(index);
  }

  /** In UTF-8. */
  public byte[] toBytes() {
    Entity bound = new Entity();
    bound.setId(XmlText.legal(entity));
    if (answerMode != null) {
      Answering answering = new Answering();
      answering.setAnswerMode(answerMode.name().toLowerCase(Locale.ROOT));
      bound.setAmSettings(answering);
    }
    if (profileIndex != null) {
      SelectedProfile profile = new SelectedProfile();
      profile
          .getContent()
          .add(
              new iwf.schemas.bound.mcs.ObjectFactory()
                  .createSelectedProfileUserProfileIndex(profileIndex.toString()));
      bound.setSelectedUserProfileIndex(profile);
    }
    Settings settings = new Settings();
    settings.getEntity().add(bound);
    return BINDING.write(settings);
  }
}
