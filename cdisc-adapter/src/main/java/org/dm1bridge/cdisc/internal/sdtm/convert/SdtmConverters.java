package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.convert.Converter;
import org.dm1bridge.core.tabular.convert.ConverterRegistry;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.hl7.fhir.r4.model.Resource;

/** The converters that a domain's table can name. docs/sdtm.md describes them. */
public final class SdtmConverters {
  private SdtmConverters() {}

  /** The engine's converters, and those for SDTM. */
  public static ConverterRegistry of(String domain, LookupTables lookups) {
    TestCodeTable tests = lookups.tests();
    ResultText results = new ResultText(lookups.units());
    Predicate<Coding> saidByTest =
        coding -> tests.isLoinc(coding) || tests.isImplied(coding, domain);
    return ConverterRegistry.standard()
        .with("test-code", (type, codes, terms) -> new TestCodeConverter(domain, tests, codes))
        .with(
            "test",
            (type, codes, terms) ->
                reading((element, context) -> detail(element, domain, tests, codes)))
        .with(
            "source-code",
            (type, codes, terms) -> new SourceCodeConverter(codes, false, coding -> false))
        .with(
            "source-system",
            (type, codes, terms) -> new SourceCodeConverter(codes, true, coding -> false))
        .with(
            "test-source-code",
            (type, codes, terms) -> new SourceCodeConverter(codes, false, saidByTest))
        .with(
            "test-source-system",
            (type, codes, terms) -> new SourceCodeConverter(codes, true, saidByTest))
        .with(
            "other-code",
            (type, codes, terms) -> new SourceCodeConverter(codes, false, inSystem(codes, terms)))
        .with(
            "other-system",
            (type, codes, terms) -> new SourceCodeConverter(codes, true, inSystem(codes, terms)))
        .with("result", (type, codes, terms) -> (SdtmConverter.Reading) results::read)
        .with(
            "words",
            (type, codes, terms) ->
                reading(
                    (element, context) -> results.withUnit(element, context.study().timezone())))
        .with("quantity", (type, codes, terms) -> new NumericResultConverter(results, false))
        .with("whole-number", (type, codes, terms) -> new NumericResultConverter(results, true))
        .with(
            "cdisc-unit",
            (type, codes, terms) -> new CdiscUnitConverter(lookups.units(), results, codes))
        .with(
            "concept",
            (type, codes, terms) -> new ConceptConverter(type, null, true, terms.systems()))
        .with(
            "choice",
            (type, codes, terms) ->
                new ConceptConverter(type, terms.list(codes), true, terms.systems()))
        .with(
            "listed-choice",
            (type, codes, terms) ->
                new ConceptConverter(type, terms.list(codes), false, terms.systems()))
        .with("controlled-term", (type, codes, terms) -> new ControlledTermConverter(codes, true))
        .with("known-term", (type, codes, terms) -> new ControlledTermConverter(codes, false))
        .with("cdisc-term", (type, codes, terms) -> new SubmissionValueConverter())
        .with("repetition", (type, codes, terms) -> new RepetitionConverter(terms.list(codes)))
        .with("visit", (type, codes, terms) -> new VisitConverter())
        .with("person", (type, codes, terms) -> reading(SdtmConverters::person))
        .with("flag", (type, codes, terms) -> reading((element, context) -> "Y"));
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

  private static Predicate<Coding> inSystem(String codes, Terminology terms) {
    String url = terms.systems().url(SdtmConverter.argument(codes, 2));
    if (url == null) {
      throw TableMistakes.of("the third word must name the code system to pass over.");
    }
    return coding -> url.equals(coding.getSystem());
  }

  private static String person(Base element, Converter.Context context) {
    Resource who =
        element instanceof Reference reference
            ? context.record().resolve(reference.getReference())
            : null;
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
