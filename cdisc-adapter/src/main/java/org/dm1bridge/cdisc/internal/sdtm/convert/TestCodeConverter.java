package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.List;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Element;
import org.jspecify.annotations.Nullable;

/**
 * --TESTCD. Its codes column names the column of the test's name, and then those that hold a
 * source's code.
 */
final class TestCodeConverter implements SdtmConverter {
  private final String domain;
  private final TestCodeTable tests;
  private final List<String> columns;

  TestCodeConverter(String domain, TestCodeTable tests, String codes) {
    this.domain = domain;
    this.tests = tests;
    columns = List.of(codes.split("\\s+", -1));
  }

  @Override
  public Base write(String text, Context context) {
    CodeableConcept concept = new CodeableConcept();
    Coding implied = tests.impliedBy(domain, text);
    if (implied != null
        && columns.stream().skip(1).allMatch(column -> context.cells().apply(column).isEmpty())) {
      implied.addExtension(Fhir.DERIVED, new BooleanType(true));
      concept.addCoding(implied);
    }
    String name = context.cells().apply(columns.get(0));
    return concept.addCoding(new Coding(TestCodeTable.SYSTEM, text, name.isEmpty() ? null : name));
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    CdiscTest test =
        element instanceof CodeableConcept concept ? tests.identify(concept, domain) : null;
    return test == null ? null : Text.of(test.code(), (Element) element);
  }
}
