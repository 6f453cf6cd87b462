package org.dm1bridge.app.hospital;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.app.Cli;
import org.dm1bridge.app.hospital.ConvertedSet.Outcome;
import org.dm1bridge.testing.BaseR4;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** FHIR that hospitals and HL7's guides wrote, judged from the source files without our readers. */
class HospitalFhirTest {
  static final List<String> SETS = List.of("mii", "us-core", "ips", "genomics");

  /** The types that say what a patient has, was found to have, or was given. */
  private static final Set<String> CLINICAL =
      Set.of(
          "AdverseEvent",
          "AllergyIntolerance",
          "Condition",
          "Device",
          "DeviceUseStatement",
          "DiagnosticReport",
          "Encounter",
          "FamilyMemberHistory",
          "Immunization",
          "MedicationAdministration",
          "MedicationDispense",
          "MedicationRequest",
          "MedicationStatement",
          "Observation",
          "Procedure",
          "QuestionnaireResponse",
          "Specimen");

  private static final Pattern NOTHING_HAPPENED =
      Pattern.compile(
          "statement of absence|not done|not taken|not given|did not take place|refuted|cancelled");
  private static final Map<String, ConvertedSet> CONVERTED = new HashMap<>();

  @TempDir static Path work;

  private static Output convert(String set, String target, Object... options) {
    Path out = work.resolve(set + "-" + target);
    Cli run =
        Cli.run(
            Stream.concat(
                    Stream.of(
                        "convert", Needs.shared("data/fhir/" + set), "--to", target, "--out", out),
                    Stream.of(options))
                .toArray());
    // Some of the genomics examples name a patient who is not there.
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(set.equals("genomics") ? 1 : 0);
    return new Output(out);
  }

  private static ConvertedSet converted(String set) throws Exception {
    if (!CONVERTED.containsKey(set)) {
      CONVERTED.put(
          set,
          new ConvertedSet(
              Needs.shared("data/fhir/" + set),
              convert(set, "sdtm", "--format", "csv", "--ledger")));
    }
    return CONVERTED.get(set);
  }

  @ParameterizedTest
  @FieldSource("SETS")
  void nearlyEveryClinicalResourceHasARowOrSaysThatNothingHappened(String set) throws Exception {
    List<Outcome> clinical =
        converted(set).outcomes.stream()
            .filter(one -> CLINICAL.contains(one.resource().name()))
            .filter(
                one ->
                    one.resource()
                        .at("subject")
                        .findAny()
                        .or(() -> one.resource().at("patient").findAny())
                        .isPresent())
            .filter(one -> !one.fate().isEmpty() && !one.reason().equals("unknown subject"))
            .toList();
    Map<String, Long> without =
        clinical.stream()
            .filter(one -> one.rows().isEmpty() || one.fate().equals("unmapped"))
            .collect(
                Collectors.groupingBy(
                    one -> one.resource().name() + ": " + one.reason(),
                    TreeMap::new,
                    Collectors.counting()));
    System.out.printf(
        "%s: %d clinical resources; without a row: %s%n", set, clinical.size(), without);

    without.keySet().removeIf(NOTHING_HAPPENED.asPredicate());
    assertThat(clinical).isNotEmpty();
    assertThat(without.values().stream().mapToLong(Long::longValue).sum())
        .as("%s", without)
        .isLessThanOrEqualTo(clinical.size() / 20);
  }

  @ParameterizedTest
  @FieldSource("SETS")
  void theLedgerHasEveryResourceOnce(String set) throws Exception {
    List<Outcome> all = converted(set).outcomes;
    Set<String> counted =
        all.stream()
            .filter(one -> !one.fate().isEmpty())
            .map(HospitalFhirTest::keyOf)
            .collect(Collectors.toSet());

    assertThat(all).allMatch(one -> counted.contains(keyOf(one)));
  }

  /** Copies of a resource count as one. */
  private static String keyOf(Outcome one) {
    return one.resource().name() + "/" + one.resource().text("id");
  }

  @ParameterizedTest
  @FieldSource("SETS")
  void everyQuantityUnitAndDateIsInItsRowOrIsReported(String set) throws Exception {
    RowComparison comparison = new RowComparison(converted(set).sdtm);
    converted(set).outcomes.stream()
        .filter(one -> CLINICAL.contains(one.resource().name()) && !one.rows().isEmpty())
        .forEach(comparison::compare);
    System.out.printf(
        "%s: %d quantities and %d dates, of which %d are reported as having no place%n",
        set, comparison.quantities, comparison.dates, comparison.reported);

    assertThat(String.join("\n", comparison.mismatches)).isEmpty();
    assertThat(comparison.quantities).isPositive();
    assertThat(
            converted(set)
                .sdtm
                .report()
                .path("unmappedElements")
                .valueStream()
                .filter(element -> element.path("clinical").asBoolean())
                .mapToInt(element -> element.path("values").asInt())
                .sum())
        .as("clinical elements without a cell")
        .isLessThanOrEqualTo((comparison.quantities + comparison.dates) / 20);
  }

  @ParameterizedTest
  @FieldSource("SETS")
  void noOutputIdentifiesAnybodyAndTheFhirIsValid(String set) throws Exception {
    Output fhir = convert(set, "fhir");
    Set<String> secrets = new TreeSet<>();
    for (Outcome one : converted(set).outcomes) {
      if (Set.of("Patient", "RelatedPerson").contains(one.resource().name())) {
        one.resource()
            .walk(
                "",
                (path, element) -> {
                  if (path.matches(
                      "(\\.contact)?\\.(name\\.(given|family|text)|address\\.(line|city|postalCode|text)|(telecom|identifier)\\.value)|\\.birthDate")) {
                    secrets.add(element.text());
                  }
                });
      }
    }
    // The examples name some people with everyday words, which the forms and datasets use too.
    secrets.removeIf(text -> text.matches("(?i)example|child|infant|natural|mother"));
    secrets.removeIf(text -> text.length() < 3 || text.matches("\\d{4}(-\\d\\d)?"));
    assertThat(secrets).isNotEmpty();

    Pattern any =
        Pattern.compile(
            secrets.stream()
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?iu)(?<![\\p{L}\\d.-])(", ")(?![\\p{L}\\d-])")));
    for (Output out :
        List.of(converted(set).sdtm, fhir, convert(set, "redcap"), convert(set, "cdash"))) {
      Map<String, String> texts =
          new TreeMap<>(Map.of("guide", out.guide(), "findings", out.text("report/findings.csv")));
      out.data().keySet().stream()
          .filter(name -> !name.matches(".*\\.(pdf|xsl)"))
          .forEach(name -> texts.put(name, out.text(name)));
      texts.forEach(
          (name, text) ->
              assertThat(any.matcher(text).results().map(MatchResult::group).distinct())
                  .as("%s in %s", name, out.folder())
                  .isEmpty());
    }
    Cli check = Cli.run("validate", fhir.folder(), "--verbose");
    assertThat(check.status()).as(check.out() + check.err()).isZero();
    // This judge knows only R4's short list of languages, where any well-formed tag is allowed.
    assertThat(BaseR4.errors(fhir.folder())).allMatch(error -> error.contains("\"fr-LU\""));
  }
}
