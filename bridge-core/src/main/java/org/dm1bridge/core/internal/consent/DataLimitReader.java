package org.dm1bridge.core.internal.consent;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Basic;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.Consent.ConsentDataMeaning;
import org.hl7.fhir.r4.model.Consent.ConsentProvisionType;
import org.hl7.fhir.r4.model.Consent.ProvisionComponent;
import org.hl7.fhir.r4.model.Consent.provisionDataComponent;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Works out which of one subject's resources the entries of a provision name. */
final class DataLimitReader {
  /** On a code or reference of a provision: it was evaluated, though its data may be gone. */
  static final String EVALUATED = Fhir.extension("evaluated-limit");

  /** A provision's reference to data, with what it meant before anything was withheld. */
  private record Named(
      ProvisionComponent provision, provisionDataComponent data, String key, Set<String> meant) {}

  private final ConsentCodes codes;
  private final ZoneId site;
  private final SubjectRecord record;
  private final boolean wholeRecord;
  private final List<Named> named = new ArrayList<>(0);
  private @Nullable ReferenceGraph graph;

  DataLimitReader(ConsentCodes codes, ZoneId site, SubjectRecord record, boolean wholeRecord) {
    this.codes = codes;
    this.site = site;
    this.record = record;
    this.wholeRecord = wholeRecord;
  }

  DataLimit ofClass(Coding kind) {
    String type = kind.getCode();
    if (type == null || !ConsentTableCells.isResourceType(type)) {
      return ofCoding(kind);
    }
    Set<String> holders = codes.typesHolding(type);
    return DataLimit.of(
            resource -> resource.fhirType().equals(type),
            resource -> holders.contains(resource.fhirType()) || isUntyped(resource))
        .ofWholeSubject(type.equals(record.patient().fhirType()));
  }

  /** A table's row that no clinical resource fits, such as a comment, may be about any data. */
  private static boolean isUntyped(Resource resource) {
    return resource instanceof Basic basic
        && basic.hasCode()
        && basic.getCode().hasCoding(Fhir.CODES, "sdtm-record");
  }

  static DataLimit ofTypes(Set<String> types) {
    return DataLimit.of(resource -> types.contains(resource.fhirType()), resource -> false);
  }

  /** A concept's codings say one thing, so one that can be evaluated is enough. */
  DataLimit ofCode(CodeableConcept concept) {
    List<DataLimit> known =
        new ArrayList<>(
            concept.getCoding().stream().map(this::ofCoding).filter(DataLimit::evaluable).toList());
    if (known.isEmpty()) {
      return DataLimit.UNCLEAR;
    }
    Set<String> words = wordsOf(concept);
    if (!words.isEmpty()) {
      Predicate<CodeableConcept> alike = other -> !Collections.disjoint(words, wordsOf(other));
      known.add(
          DataLimit.of(resource -> false, resource -> has(resource, CodeableConcept.class, alike)));
    }
    return DataLimit.anyOf(known);
  }

  private static Set<String> wordsOf(CodeableConcept concept) {
    Stream<Coding> codings = concept.hasCoding() ? concept.getCoding().stream() : Stream.empty();
    return Stream.concat(Stream.of(concept.getText()), codings.map(Coding::getDisplay))
        .filter(Objects::nonNull)
        .map(text -> text.strip().toLowerCase(Locale.ROOT))
        .collect(Collectors.toSet());
  }

  private DataLimit ofCoding(Coding coding) {
    String code = coding.getCode();
    String system = coding.getSystem();
    if (code == null) {
      return DataLimit.UNCLEAR;
    }
    Predicate<Coding> same =
        other ->
            code.equals(other.getCode()) && (system == null || system.equals(other.getSystem()));
    Predicate<Resource> surely = resource -> has(resource, Coding.class, same);
    if (!codes.namesData(coding) && Fhir.find(coding, EVALUATED) == null) {
      // A sender's own code is known only by the data that has it.
      if (record.resources().stream().filter(one -> !(one instanceof Consent)).noneMatch(surely)) {
        return DataLimit.UNCLEAR;
      }
      coding.addExtension(EVALUATED, new BooleanType(true));
    }
    return DataLimit.of(surely, resource -> isUntyped(resource) || mayHave(resource, code));
  }

  /** The code in any system, a subdivision of it such as G71.11 of G71, or a question's id. */
  private static boolean mayHave(Resource resource, String code) {
    String parent = code.contains(".") ? code : code + ".";
    Predicate<Coding> within =
        other ->
            other.getCode() != null
                && (code.equalsIgnoreCase(other.getCode()) || other.getCode().startsWith(parent));
    Predicate<QuestionnaireResponseItemComponent> asks =
        item ->
            ("/" + item.getLinkId()).endsWith("/" + code)
                || String.valueOf(item.getDefinition()).endsWith(code);
    return has(resource, Coding.class, within)
        || has(resource, QuestionnaireResponseItemComponent.class, asks);
  }

  private static <T> boolean has(Resource resource, Class<T> type, Predicate<T> test) {
    List<T> found = new ArrayList<>();
    Elements.walk(resource, type, found::add);
    return found.stream().anyMatch(test);
  }

  DataLimit ofData(ProvisionComponent provision, provisionDataComponent data) {
    Reference reference = data.hasReference() ? data.getReference() : new Reference();
    String key = reference.getReference();
    if (key == null) {
      return Fhir.find(reference, EVALUATED) == null ? DataLimit.UNCLEAR : ofTypes(Set.of());
    }
    ConsentDataMeaning meaning = data.getMeaning();
    boolean related = meaning == ConsentDataMeaning.RELATED;
    if ((record.resolve(key) == null && (wholeRecord || related))
        || !(related
            || meaning == ConsentDataMeaning.INSTANCE
            || meaning == ConsentDataMeaning.DEPENDENTS)) {
      return DataLimit.UNCLEAR;
    }
    Set<String> direct = new TreeSet<>(Set.of(key));
    Set<String> reached = new TreeSet<>(direct);
    if (meaning != ConsentDataMeaning.INSTANCE) {
      if (graph == null) {
        graph = new ReferenceGraph(record);
      }
      Function<String, Set<String>> step = related ? graph::targetsOf : graph::referrersOf;
      direct.addAll(step.apply(key));
      reached.addAll(ReferenceGraph.reach(direct, step));
    }
    boolean permit = provision.getType() == ConsentProvisionType.PERMIT;
    named.add(new Named(provision, data, key, permit ? direct : reached));
    return DataLimit.of(
            resource -> direct.contains(Fhir.key(resource)),
            resource -> isUntyped(resource) || reached.contains(Fhir.key(resource)))
        .ofWholeSubject(key.equals(Fhir.key(record.patient())));
  }

  /** Data without a date is within any period that is denied, and outside any that is permitted. */
  DataLimit ofPeriod(Period period) {
    if (DateRange.isUnreadable(period, site)) {
      return DataLimit.UNCLEAR;
    }
    DateRange range = DateRange.of(period, site);
    return DataLimit.of(
        resource -> {
          List<String> dates = ResourceDates.all(resource, site);
          return !dates.isEmpty() && dates.stream().allMatch(range::contains);
        },
        resource -> {
          List<String> dates = ResourceDates.all(resource, site);
          return dates.isEmpty()
              || dates.stream().anyMatch(range::touches)
              || ResourceDates.periods(resource, site).stream().anyMatch(range::touches);
        });
  }

  /**
   * Rewrites each reference to data that was withheld, so that the Consent that leaves names the
   * same data as before. Without its reference, the provision could not be evaluated again.
   */
  void mendReferences() {
    for (Named entry : wholeRecord ? named : List.<Named>of()) {
      if (record.resolve(entry.key()) == null) {
        Reference gone = new Reference();
        gone.addExtension(Fhir.DATA_ABSENT, new CodeType("masked"));
        gone.addExtension(EVALUATED, new BooleanType(true));
        ProvisionComponent provision = entry.provision();
        provision.getData().remove(entry.data());
        provision.addData().setMeaning(ConsentDataMeaning.INSTANCE).setReference(gone);
        entry.meant().stream()
            .filter(key -> record.resolve(key) != null)
            .map(Reference::new)
            .forEach(
                kept ->
                    provision.addData().setMeaning(ConsentDataMeaning.INSTANCE).setReference(kept));
      }
    }
  }
}
