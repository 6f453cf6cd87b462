package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.cdisc.internal.vocabulary.TestNames;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/**
 * Finds the test or term that a field map's topic, a choice or a typed name stands for.
 * Thread-safe.
 */
public final class TopicResolver {
  private final TestCodeTable tests;
  private final CodeSystems systems;
  private final Supplier<TestNames> names;
  private final Memoizer<Name, Optional<Topic>> standard =
      new Memoizer<>(name -> Optional.ofNullable(standardTest(name.domain(), name.text())));

  private record Name(Domain domain, String text) {}

  public TopicResolver(TestCodeTable tests, Terminology terminology) {
    this.tests = tests;
    systems = terminology.systems();
    names = Suppliers.memoize(() -> new TestNames(terminology.files()));
  }

  /**
   * The topic between a target's brackets.
   *
   * @param label the field's, which names a test or term that has only a code
   * @param ownCodes whether a test code may be one that CDISC's list for the domain lacks
   * @throws BridgeException if it is a code that is not known
   */
  public Topic fixed(Domain domain, String topic, String label, boolean ownCodes) {
    int mark = topic.indexOf('#');
    if (mark > 0 && !topic.substring(0, mark).contains(" ")) {
      String[] codeAndLabel = topic.substring(mark + 1).split("\\|", 2);
      Coding coding = coding(topic.substring(0, mark), codeAndLabel[0].strip());
      return named(domain, codeAndLabel.length > 1 ? codeAndLabel[1].strip() : label, coding);
    }
    Topic known = named(domain, topic, null);
    if (!domain.isFindings()
        || !Variable.isName(topic)
        || known.cells().containsKey(domain.topic())) {
      return known;
    }
    List<String> codes =
        testLists(domain).stream()
            .flatMap(list -> list.terms().stream())
            .map(Codelist.Term::value)
            .toList();
    if (!codes.isEmpty() && !ownCodes) {
      throw TableMistakes.of(
          "%s is not one of CDISC's test codes for %s.%s For a test of your own, write its name in words."
              .formatted(topic, domain, Names.didYouMean(topic, codes)));
    }
    return test(domain, topic, StringUtils.left(label, TestCodeTable.LONGEST_NAME).strip());
  }

  private Coding coding(String system, String code) {
    String url = systems.url(system);
    if (url == null) {
      throw TableMistakes.of(systems.unknown(system));
    }
    CodeSystems.Entry known = systems.withUrl(url);
    String decoded = known == null ? code : known.decode(code);
    if (decoded == null || decoded.isEmpty()) {
      throw TableMistakes.of("\"" + code + "\" is not a code of " + system + ".");
    }
    return new Coding(url, decoded, null);
  }

  /** The test or term with this name, and with this code if the source gives one. */
  Topic named(Domain domain, String name, @Nullable Coding coding) {
    Map<String, String> cells = new HashMap<>();
    if (coding != null) {
      cells.putAll(codeCells(domain, coding, name));
    }
    if (!domain.isFindings()) {
      if (!name.isEmpty()) {
        cells.put(domain.topic(), name);
      }
      return new Topic(name, cells);
    }
    CdiscTest listed = coding == null ? null : tests.listed(new CodeableConcept(coding));
    Topic test =
        listed != null && listed.domain().equals(domain.name()) && !listed.code().isEmpty()
            ? test(domain, listed.code(), listed.name())
            : standard.get(new Name(domain, name)).orElse(null);
    if (test == null) {
      return new Topic(name, cells);
    }
    cells.putAll(test.cells());
    return new Topic(test.name(), cells);
  }

  private Map<String, String> codeCells(Domain domain, Coding coding, String name) {
    String prefix = domain.template().prefix();
    if (domain.isFindings() && tests.isLoinc(coding) && domain.variable("--LOINC") != null) {
      return Map.of(prefix + "LOINC", coding.getCode());
    }
    boolean meddra = coding.getSystem().equals(systems.url("meddra")) && !domain.isFindings();
    Map<String, String> cells = new HashMap<>();
    if (meddra && !name.isEmpty()) {
      cells.put(prefix + "DECOD", name);
    }
    if (meddra && domain.variable("--PTCD") != null) {
      cells.put(prefix + "PTCD", coding.getCode());
    } else if (domain.variable("--SRCCD") != null) {
      cells.put(prefix + "SRCCD", coding.getCode());
      cells.put(prefix + "SRCSYS", coding.getSystem());
    }
    return cells;
  }

  /** The test that CDISC or lookup/tests.csv has under this code or name, or null. */
  private @Nullable Topic standardTest(Domain domain, String text) {
    Topic coded = withCode(domain, text);
    String code = coded != null || text.isEmpty() ? null : names.get().codeOf(domain.name(), text);
    return code == null ? coded : withCode(domain, code);
  }

  private @Nullable Topic withCode(Domain domain, String code) {
    CdiscTest listed = code.isEmpty() ? null : tests.withTestCode(domain.name(), code, "");
    if (listed != null) {
      return test(domain, code, listed.name());
    }
    List<Codelist> lists = new ArrayList<>(testLists(domain));
    Codelist instrument =
        lists.isEmpty() && Variable.isName(code) ? Codelists.ofInstrumentTest(code) : null;
    if (instrument != null) {
      lists.add(instrument);
    }
    for (Codelist list : lists) {
      String name = list.nameOf(code);
      if (name != null) {
        return test(domain, code, name);
      }
    }
    return null;
  }

  private static List<Codelist> testLists(Domain domain) {
    int position = domain.position(domain.topic());
    return position < 0 ? List.of() : Codelists.of(domain.template().columns().get(position));
  }

  private static Topic test(Domain domain, String code, String name) {
    return new Topic(name, Map.of(domain.topic(), code, domain.template().prefix() + "TEST", name));
  }
}
