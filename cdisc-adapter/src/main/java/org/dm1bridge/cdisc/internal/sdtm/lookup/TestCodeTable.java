package org.dm1bridge.cdisc.internal.sdtm.lookup;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.spi.text.Ascii;
import org.dm1bridge.core.spi.text.Memoizer;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** The tests of lookup/tests.csv and of the study's LOINC-to-LB files. Thread-safe. */
public final class TestCodeTable {
  /** The system of a coding that holds a --TESTCD, with its --TEST as the display. */
  public static final String SYSTEM = Fhir.BASE + "CodeSystem/sdtm-test";

  /** The longest --TEST. */
  public static final int LONGEST_NAME = 40;

  private static final String FILE = "cdisc/lookup/tests.csv";
  private static final Pattern TEST_CODE = Pattern.compile("([A-Z][A-Z0-9_]{0,7})?");

  private final String loinc;
  private final CodeList headings;
  private final Map<String, Map<String, CdiscTest>> bySystem = new HashMap<>();

  /**
   * By system, code and domain: tests that a code stands for only within a panel of that domain.
   */
  private final Map<List<String>, CdiscTest> within = new HashMap<>();

  private final Map<List<String>, CdiscTest> byTestCode = new HashMap<>();
  private final Map<List<String>, Coding> implied = new HashMap<>();
  private final Memoizer<Unlisted, CdiscTest> unlisted = new Memoizer<>(this::sponsorDefined);

  public TestCodeTable(Terminology terminology, Study study) {
    headings = terminology.list("test-heading");
    loinc = Objects.requireNonNull(terminology.systems().url("loinc"));
    terminology.files().rows(FILE).forEach(row -> add(row, terminology.systems()));
    Set<String> overridden =
        terminology.files().ownRows(FILE).stream()
            .map(row -> row.get("code"))
            .collect(Collectors.toSet());
    for (Path file : study.files("loincToLb")) {
      Map<String, CdiscTest> published = LoincToLbFile.read(InputFile.of(file));
      published.keySet().removeAll(overridden);
      published.forEach(this::addPublished);
    }
  }

  private void add(TableRow row, CodeSystems systems) {
    String system = systems.urlIn(row, "system");
    if (!TEST_CODE.matcher(row.get("testcd")).matches()) {
      throw row.mistake(
          "testcd",
          "a test code has up to 8 capitals, digits or underscores, and starts with a letter.");
    }
    if (row.get("test").length() > LONGEST_NAME
        || row.get("test").isEmpty() != row.get("testcd").isEmpty()) {
      throw row.mistake(
          "test", "a test code needs a name of up to " + LONGEST_NAME + " characters.");
    }
    Map<String, String> details = new HashMap<>();
    row.columns().keySet().forEach(header -> details.put(header, row.get(header)));
    CdiscTest test =
        new CdiscTest(
            row.get("domain").toUpperCase(Locale.ROOT),
            row.get("testcd"),
            row.get("test"),
            details);
    if (!row.get("within").isEmpty()) {
      within.putIfAbsent(List.of(system, row.get("code"), test.domain()), test);
      index(test);
    } else if (bySystem
            .computeIfAbsent(system, url -> new HashMap<>())
            .putIfAbsent(row.get("code"), test)
        == null) {
      index(test);
      if (!row.get("implied").isEmpty()) {
        implied.putIfAbsent(
            List.of(test.domain(), test.code()), new Coding(system, row.get("code"), null));
      }
    }
  }

  private void index(CdiscTest test) {
    byTestCode.putIfAbsent(List.of(test.domain(), test.code(), test.detail("specimen")), test);
    byTestCode.putIfAbsent(List.of(test.domain(), test.code(), ""), test);
  }

  /** CDISC's file lacks categories and units, and has retired test codes, so our table fills in. */
  private void addPublished(String code, CdiscTest published) {
    Map<String, CdiscTest> tests = bySystem.computeIfAbsent(loinc, url -> new HashMap<>());
    CdiscTest before = tests.get(code);
    if (before != null && !published.detail("sponsor").isEmpty()) {
      return;
    }
    CdiscTest similar =
        before != null
            ? before
            : withTestCode(published.domain(), published.code(), published.detail("specimen"));
    Map<String, String> details = new HashMap<>(published.details());
    details.put("category", similar == null ? "" : similar.detail("category"));
    details.put(
        "unit",
        similar == null || !similar.code().equals(published.code()) ? "" : similar.detail("unit"));
    CdiscTest test = new CdiscTest(published.domain(), published.code(), published.name(), details);
    tests.put(code, test);
    index(test);
  }

  /** The test that the tables give for any of a concept's codings, or null. */
  public @Nullable CdiscTest listed(CodeableConcept concept) {
    for (Coding coding : ranked(concept)) {
      CdiscTest test = listed(coding);
      if (test != null) {
        return test;
      }
    }
    return null;
  }

  /** A concept's codings: first one that a user chose, and last a heading such as "Vital signs". */
  private List<Coding> ranked(CodeableConcept concept) {
    List<Coding> codings = concept.getCoding();
    for (int i = 0; codings.size() > 1 && i < codings.size(); i++) {
      if (rank(codings.get(i)) != 0) {
        return codings.stream().sorted(Comparator.comparingInt(this::rank)).toList();
      }
    }
    return codings;
  }

  private int rank(Coding coding) {
    return isHeading(coding) ? 1 : CodeableConcepts.isUserSelected(coding) ? -1 : 0;
  }

  private boolean isHeading(Coding coding) {
    return headings.matching(coding) != null;
  }

  /** The LOINC coding that chose the test, else the best there is, or null. */
  public @Nullable Coding loincOf(CodeableConcept concept) {
    Coding first = null;
    for (Coding coding : ranked(concept)) {
      if (isLoinc(coding) && !(isHeading(coding) && CodeableConcepts.given(concept).size() > 1)) {
        if (listed(coding) != null) {
          return coding;
        }
        first = first == null ? coding : first;
      }
    }
    return first;
  }

  /** The test that a concept stands for within a panel of this domain, else {@link #listed}. */
  public @Nullable CdiscTest listedIn(CodeableConcept concept, String domain) {
    CdiscTest listed = listed(concept);
    if (listed != null && listed.domain().equals(domain)) {
      return listed;
    }
    for (Coding coding : concept.getCoding()) {
      CdiscTest test = within.get(Arrays.asList(coding.getSystem(), coding.getCode(), domain));
      if (test != null) {
        return test;
      }
    }
    return listed;
  }

  private @Nullable CdiscTest listed(Coding coding) {
    Map<String, CdiscTest> tests = bySystem.get(coding.getSystem());
    return tests == null ? null : tests.get(coding.getCode());
  }

  /** Whether a coding is the one that its test's code stands for. */
  public boolean isImplied(Coding coding, String domain) {
    CdiscTest test = listed(coding);
    Coding only = test == null ? null : implied.get(List.of(domain, test.code()));
    return only != null
        && only.getSystem().equals(coding.getSystem())
        && only.getCode().equals(coding.getCode());
  }

  /** The first test with this code and specimen, or with any specimen where that is "". */
  public @Nullable CdiscTest withTestCode(String domain, String testCode, String specimen) {
    return byTestCode.get(List.of(domain, testCode, specimen));
  }

  /** A new coding for the one source code that a test code implies, or null. */
  public @Nullable Coding impliedBy(String domain, String testCode) {
    Coding coding = implied.get(List.of(domain, testCode));
    return coding == null ? null : new Coding(coding.getSystem(), coding.getCode(), null);
  }

  public boolean isLoinc(Coding coding) {
    return loinc.equals(coding.getSystem());
  }

  /**
   * The test that SDTM input named, else the listed one, else a sponsor-defined one. An empty
   * concept gives null.
   */
  public @Nullable CdiscTest identify(CodeableConcept concept, String domain) {
    CdiscTest listed = listedIn(concept, domain);
    boolean usable = listed != null && listed.domain().equals(domain) && !listed.code().isEmpty();
    Coding basis = null;
    List<Coding> codings = ranked(concept);
    for (Coding coding : codings) {
      if (SYSTEM.equals(coding.getSystem()) && isNotBlank(coding.getCode())) {
        return new CdiscTest(
            domain,
            coding.getCode(),
            Objects.requireNonNullElse(coding.getDisplay(), ""),
            listed != null && usable ? listed.details() : Map.of());
      }
      if (isNotBlank(coding.getCode())
          && (basis == null || (isLoinc(coding) && !isLoinc(basis) && !isHeading(coding)))) {
        basis = coding;
      }
    }
    if (usable) {
      return listed;
    }
    String label = concept.getText() != null ? concept.getText() : CodeableConcepts.label(codings);
    if (label.isEmpty()) {
      return null;
    }
    String system = basis == null ? "" : Objects.requireNonNullElse(basis.getSystem(), "");
    return unlisted.get(
        new Unlisted(domain, label, system, basis == null ? null : basis.getCode()));
  }

  /** A test that no table lists. Without a code, it is known by its label. */
  private record Unlisted(String domain, String label, String system, @Nullable String code) {}

  private CdiscTest sponsorDefined(Unlisted test) {
    String code =
        test.code() == null
            ? SponsorTestCodes.provisional("", test.label().toLowerCase(Locale.ROOT), false, false)
            : SponsorTestCodes.provisional(
                test.system(),
                test.code(),
                loinc.equals(test.system()),
                test.domain().equals("QS"));
    boolean tooLong = Ascii.of(test.label()).length() > LONGEST_NAME;
    Map<String, String> details = tooLong ? Map.of("full-name", test.label()) : Map.of();
    return new CdiscTest(test.domain(), code, test.label(), details);
  }
}
