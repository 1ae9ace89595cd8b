package iwf.lab;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The table of modules in docs/architecture.md. The lab is the one module that sees them all. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("iwf");

  private static String[] packages(String names) {
    return Stream.of(names.split(" +")).map(name -> name + "..").toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "iwf.lmr.api,     iwf.lmr.api",
    "iwf.core,        iwf.core iwf.lmr.api",
    "iwf.schemas,     iwf.schemas",
    "iwf.security,    iwf.security",
    "iwf.sip.stack,   iwf.sip.stack iwf.security",
    "iwf.sip,         iwf.sip iwf.core iwf.schemas iwf.security iwf.lmr.api",
    "iwf.media.rtp,   iwf.media.rtp",
    "iwf.media.link,  iwf.media.link iwf.media.rtp iwf.lmr.api",
    "iwf.media,       iwf.media iwf.core iwf.security iwf.lmr.api",
    "iwf.lmr.usrp,    iwf.lmr.usrp iwf.lmr.api iwf.media.rtp iwf.media.link",
    "iwf.lmr.p25,    iwf.lmr.p25 iwf.lmr.api iwf.media.rtp iwf.media.link iwf.sip.stack",
    "iwf.lmr.websocket, iwf.lmr.websocket iwf.lmr.api",
    "iwf.lmr.svxlink, iwf.lmr.svxlink iwf.lmr.api iwf.media.link",
    "iwf.lmr.dmr, iwf.lmr.dmr iwf.lmr.api iwf.media.link",
    "iwf.lmr.ambeserver, iwf.lmr.ambeserver iwf.lmr.api",
    "iwf.lmr.dfsi,    iwf.lmr.dfsi iwf.lmr.api iwf.media.rtp iwf.media.link",
    "iwf.lmr.roip,    iwf.lmr.roip iwf.lmr.api iwf.media.rtp iwf.media.link iwf.media.codec iwf.sip.stack",
    "iwf.lmr.io,      iwf.lmr.io iwf.lmr.api",
    "iwf.lmr.testkit, iwf.lmr.testkit iwf.lmr.io iwf.lmr.api",
    "iwf.config,      iwf.config iwf.core iwf.lmr.api iwf.schemas iwf.security",
    "iwf.server,      iwf.server iwf.config iwf.core iwf.sip iwf.media iwf.schemas iwf.security iwf.lmr.api iwf.lmr.io"
  })
  void aModuleUsesOnlyWhatItMay(String module, String allowed) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(module))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("iwf..")
                .and(resideInAnyPackage(packages(allowed)).negate().as("other")))
        .check(PRODUCT);
  }

  @Test
  void theApiAndTheCoreNeedOnlyTheJdk() {
    classes()
        .that()
        .resideInAnyPackage("iwf.lmr.api..", "iwf.core..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("iwf..", "java..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void theCoreDoesNoIoAndReadsNoClock() {
    noClasses()
        .that()
        .resideInAPackage("iwf.core..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(io|nio\\.(file|channels)|util\\.concurrent)\\..*"
                + "|java\\.lang\\.(System|Thread)|java\\.time\\.(?!Duration).*|java\\.net\\..*Socket")
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("iwf.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void packagesAreNamedForWhatTheyDo() {
    noClasses()
        .should()
        .resideInAnyPackage("..util..", "..common..", "..model..", "..impl..")
        .check(PRODUCT);
  }
}
