package iwf.server.store;

import static org.junit.jupiter.api.Assertions.assertEquals;

import iwf.core.clients.Binding;
import iwf.core.clients.BindingStore;
import iwf.core.directory.AnswerMode;
import iwf.core.directory.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

class SavedBindingsTest extends StateFolder {
  private static final McpttId ALICE = McpttId.of("sip:o'hara@lmr.example.org");
  private static final Binding BARE =
      new Binding(
          ALICE,
          "a1",
          new Binding.Access("tel:+15550100", "udp://core:5060", "192.0.2.7", true),
          false,
          null,
          null,
          Set.of(),
          "");

  private List<Binding> after(BiConsumer<BindingStore, Runnable> changes) throws IOException {
    try (Database database = open()) {
      CompletableFuture<Void> done = new CompletableFuture<>();
      changes.accept(SavedBindings.load(database), () -> done.complete(null));
      done.join();
    }
    try (Database database = open()) {
      return SavedBindings.load(database).saved();
    }
  }

  @Test
  void keepsEveryPartOfABindingUntilItIsRemoved() throws IOException {
    Binding full =
        BARE.renewed(BARE.access(), "key")
            .authorisedBy(new Binding.Registration(5_000_000_000L, "sip:ue@192.0.2.7", "ue'); --"))
            .withSettings(new Binding.ServiceSettings("tag", 6_000_000_000L, AnswerMode.MANUAL, 3))
            .withGroups(
                Set.of(McpttId.of("sip:a,b@lmr.example.org"), McpttId.of("sip:c@lmr.example.org")));
    assertEquals(List.of(full), after((store, done) -> store.save(full, done)));
    assertEquals(List.of(BARE), after((store, done) -> store.save(BARE, done)));
    assertEquals(List.of(), after((store, done) -> store.remove(full, done)));
  }

  @Test
  void aFleetThatRegistersAtOnceLosesNoWrite() throws IOException {
    List<Binding> saved =
        after(
            (store, done) -> {
              for (int i = 1; i <= 5000; i++) {
                store.save(
                    new Binding(ALICE, "a" + i, BARE.access(), false, null, null, Set.of(), ""),
                    i == 5000 ? done : () -> {});
              }
            });
    assertEquals(5000, saved.size());
    assertEquals(List.of(), drops);
  }

  @Test
  void onlyItsOwnerCanReadTheKeysInTheFile() throws IOException {
    open().close();
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file())));
  }
}
