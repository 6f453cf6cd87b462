package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Cue;
import org.dm1bridge.core.tabular.convert.Converter;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The converters that a domain's table can name. docs/sdtm.md describes them. */
public final class SdtmConverters {
  private static final int DAY_LENGTH = 10;

  private SdtmConverters() {}

  /** The engine's converters, and those for SDTM. */
  public static ConverterRegistry of(String domain, LookupTables lookups) {
    TestCodeTable tests = lookups.tests();
    ResultText results = new ResultText(lookups.units());
    Predicate<Coding> none = coding -> false;
    Predicate<Coding> saidByTest =
        coding -> tests.isLoinc(coding) || tests.isImplied(coding, domain);
    return ConverterRegistry.standard()
        .with("test-code", row -> new TestCodeConverter(domain, tests, row.codes()))
        .with("test", row -> reading((code, context) -> detail(code, domain, tests, row.codes())))
        .with("test-text", row -> new TestTextConverter(domain, tests))
        .with("cue", row -> cue(row, UnaryOperator.identity()))
        .with(
            "specimen-cue",
            row ->
                cue(
                    row,
                    code -> new CodeableConcept().setText(detail(code, domain, tests, "specimen"))))
        .with("source-code", row -> new SourceCodeConverter(row, false, none))
        .with("source-system", row -> new SourceCodeConverter(row, true, none))
        .with("test-source-code", row -> new SourceCodeConverter(row, false, saidByTest))
        .with("test-source-system", row -> new SourceCodeConverter(row, true, saidByTest))
        .with("other-code", row -> new SourceCodeConverter(row, false, inSystem(row)))
        .with("other-system", row -> new SourceCodeConverter(row, true, inSystem(row)))
        .with("result", row -> (SdtmConverter.Reading) results::read)
        .with("words", row -> reading((value, context) -> results.withUnit(value, context.zone())))
        .with("quantity", row -> new NumericResultConverter(results, false))
        .with("whole-number", row -> new NumericResultConverter(results, true))
        .with(
            "cdisc-unit",
            row ->
                new CdiscUnitConverter(
                    lookups.units(), results, row.codes(), row.terminology().cue("unit-remark")))
        .with("concept", row -> new ConceptConverter(row, null, true))
        .with("choice", row -> new ConceptConverter(row, row.list(), true))
        .with("listed-choice", row -> new ConceptConverter(row, row.list(), false))
        .with("controlled-term", row -> new ControlledTermConverter(row.codes(), true))
        .with("known-term", row -> new ControlledTermConverter(row.codes(), false))
        .with("cdisc-term", row -> new SubmissionValueConverter())
        .with("repetition", RepetitionConverter::new)
        .with("schedule", row -> new ScheduleConverter(row, results))
        .with(
            "doses", row -> reading((first, context) -> ScheduleConverter.doses(results, context)))
        .with("strength", row -> new StrengthConverter(results))
        .with("duration", row -> new DurationConverter(lookups.units()))
        .with("test-loinc", row -> (SdtmConverter.Reading) (code, context) -> loinc(code, tests))
        .with("normal-range", row -> new NormalRangeConverter(row, results))
        .with("date-in-text", row -> reading(SdtmConverters::dateInText))
        .with("visit-date", row -> new VisitDateConverter())
        .with("repeats", row -> new RepeatStructureConverter(row, results))
        .with("visit", row -> new VisitConverter())
        .with("person", row -> reading(SdtmConverters::person))
        .with("marked-label", row -> new MarkedLabelConverter(row.codes()))
        .with("device-id", row -> new DeviceIdConverter())
        .with("flag", row -> reading((element, context) -> "Y"));
  }

  /** Whether a text is a code with its system, as a coded qualifier spells one. */
  public static boolean isCode(String text, CodeSystems systems) {
    return text.indexOf(' ') < 0 && ConceptConverter.decode(text, systems) != null;
  }

  /** The name, in capitals, of the only one of the row's cues that a concept says. */
  private static Converter cue(Converter.Arguments row, UnaryOperator<Base> subject) {
    Map<String, Cue> cues = new HashMap<>();
    for (String name : row.codes().split("\\s+", -1)) {
      cues.put(name.toUpperCase(Locale.ROOT), row.terminology().cue(name));
    }
    return reading(
        (element, context) -> {
          String said = "";
          Base read = subject.apply(element);
          for (Map.Entry<String, Cue> cue : cues.entrySet()) {
            if (read instanceof CodeableConcept concept && cue.getValue().isIn(concept)) {
              if (!said.isEmpty()) {
                return "";
              }
              said = cue.getKey();
            }
          }
          return said;
        });
  }

  private static Converter reading(BiFunction<Base, Converter.Context, String> text) {
    return (SdtmConverter.Reading)
        (element, context) ->
            element instanceof Element source
                ? Converter.Text.of(text.apply(element, context), source)
                : null;
  }

  private static String detail(Base element, String domain, TestCodeTable tests, String header) {
    CdiscTest test =
        element instanceof CodeableConcept concept ? tests.identify(concept, domain) : null;
    return test == null ? "" : header.equals("test") ? test.name() : test.detail(header);
  }

  private static Converter.@Nullable Text loinc(Base element, TestCodeTable tests) {
    Coding coding = element instanceof CodeableConcept concept ? tests.loincOf(concept) : null;
    return coding == null ? null : Converter.Text.of(coding.getCode(), coding);
  }

  /** A text that is an ISO 8601 year, month or day and nothing else; otherwise "". */
  private static String dateInText(Base element, Converter.Context context) {
    String text = Objects.toString(element.primitiveValue(), "").strip();
    return text.length() <= DAY_LENGTH && Times.parse(text, context.zone()) != null ? text : "";
  }

  private static Predicate<Coding> inSystem(Converter.Arguments row) {
    String url = row.terminology().systems().url(SdtmConverter.argument(row.codes(), 2));
    if (url == null) {
      throw TableMistakes.of("the third word must name the code system to pass over.");
    }
    return coding -> url.equals(coding.getSystem());
  }

  private static String person(Base element, Converter.Context context) {
    Resource who = context.scope().resolve(element);
    if (who instanceof RelatedPerson caregiver) {
      return caregiver.hasIdentifier()
          ? "CAREGIVER " + caregiver.getIdentifierFirstRep().getValue()
          : "CAREGIVER";
    }
    if (who instanceof Practitioner clinician) {
      return clinician.hasIdentifier()
          ? "CLINICIAN " + clinician.getIdentifierFirstRep().getValue()
          : "CLINICIAN";
    }
    return who instanceof Patient ? "STUDY SUBJECT" : "";
  }
}
