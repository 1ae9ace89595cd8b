package iwf.lab.calls;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import iwf.lmr.testkit.Programs;
import iwf.lmr.testkit.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The mcptt-info schema as TS 29.379 prints it. It is 3GPP's, so it is cut out at each run. */
final class PrintedSchema {
  private static final String END = "</xs:schema>";
  private static final String SCHEMA =
      "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' targetNamespace='%s'>%s" + END;

  private final Path folder;

  PrintedSchema(Path folder) throws IOException {
    this.folder = folder;
    String text = Files.readString(Samples.path("../spec/29379-private-call-params.txt"));
    String schema = text.substring(text.indexOf("<?xml"), text.indexOf(END));
    schema = supply(schema, "http://www.w3.org/2001/04/xmlenc#", "xenc.xsd", "");
    schema =
        supply(
            schema,
            "urn:3gpp:ns:mcpttGKTP:1.0",
            "gktp.xsd",
            "<xs:complexType name='singleTypeGKTPsType'/>");
    // Without an element for the type, anyExt would let anything pass.
    String element =
        "<xs:element name='private-call-params' type='mcpttinfo:private-call-params'/>";
    Files.writeString(folder.resolve("printed.xsd"), schema + element + END);
  }

  private String supply(String schema, String namespace, String file, String content)
      throws IOException {
    Files.writeString(folder.resolve(file), SCHEMA.formatted(namespace, content));
    String imported = "<xs:import namespace=\"" + namespace + "\"";
    return schema.replace(imported, imported + " schemaLocation='" + file + "'");
  }

  void assertValid(String body) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("body.xml"), body);
    Programs.runLine(folder, "xmllint --nonet --noout --schema printed.xsd body.xml");
  }

  void assertInvalid(String body) {
    String verdict = assertThrows(AssertionError.class, () -> assertValid(body)).getMessage();
    assertTrue(verdict.contains("body.xml fails to validate"), verdict);
  }
}
