package org.dm1bridge.core.internal.privacy;

import static org.apache.commons.lang3.StringUtils.isBlank;

import java.time.ZoneId;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.internal.model.ElementPruner;
import org.dm1bridge.core.internal.model.ElementPruner.Verdict;
import org.dm1bridge.core.internal.privacy.freetext.ElementTrail;
import org.dm1bridge.core.internal.privacy.freetext.FreeTextGuard;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.r4.model.Address;
import org.hl7.fhir.r4.model.Annotation;
import org.hl7.fhir.r4.model.Attachment;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Base64BinaryType;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Basic;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.ContactPoint;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.HumanName;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Meta;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Practitioner;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Signature;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.UriType;
import org.jspecify.annotations.Nullable;

/** Walks one record's resources, and removes each element that may not leave. */
final class ElementStripper implements ElementPruner.Judge {
  private static final String BIRTH_DATE = "a birth date is cut to its month";
  static final int DAY_LENGTH = 10;
  private static final int MONTH_LENGTH = 7;
  private static final Finding REMOVED =
      Finding.info(
          "element-removed",
          "This kind of element may identify someone, or is not on the list of those that may leave, so it was removed.");
  private static final Finding NOT_LISTED =
      Finding.warning(
          "element-not-allowed",
          "A mapping table puts this value where nothing may leave, so it was withheld. Map it elsewhere, or list its place in fhir/allowed-elements.csv or fhir/allowed-extensions.csv.");

  /**
   * The project's extensions and the elements that hold keys, which a short identifier may equal by
   * chance.
   */
  private static final Set<String> KEY_EXTENSIONS =
      Set.of(
          RowOrigin.URL,
          Fhir.UNREAD,
          Fhir.SOURCE_CELL,
          Fhir.RECORD_ID,
          Times.OFFSET,
          Times.PRECISION);

  private static final Set<String> KEY_ELEMENTS =
      Set.of("reference", "linkId", "unit", "version", "system", "url", "profile", "questionnaire");

  private final HubRecord record;
  private final AllowList allowed;
  private final ZoneId site;
  private final @Nullable FreeTextGuard texts;
  private final ElementTrail trail = new ElementTrail();
  private final Set<String> birthDays;
  private final Set<String> reported = new HashSet<>();

  private Resource resource = new Basic();
  private AllowList.Listed listed;
  private boolean foreign;
  private boolean hasPseudonym;
  private String top = "";

  /** The guard is null for what is not subject data, whose texts all stay. */
  ElementStripper(
      HubRecord record,
      AllowList allowed,
      ZoneId site,
      @Nullable FreeTextGuard texts,
      Set<String> birthDays) {
    this.record = record;
    this.allowed = allowed;
    listed = allowed.elementsOf(resource);
    this.site = site;
    this.texts = texts;
    this.birthDays = birthDays;
  }

  void strip(Resource next) {
    resource = next;
    listed = allowed.elementsOf(next);
    foreign =
        record instanceof SubjectRecord
            && !(next instanceof Patient)
            && Fhir.find(next, RowOrigin.URL) == null;
    hasPseudonym = false;
    ElementPruner.prune(next, this);
  }

  @Override
  public Verdict judge(Base parent, ElementLayout.@Nullable Child child, Base element) {
    trail.step(parent, child, element);
    String name = child == null ? "extension" : child.name();
    if (parent instanceof Resource && child != null) {
      top = name;
      if (name.equals("id")) {
        return Verdict.KEEP_WHOLE;
      }
      if (!listed.allows(child, element)
          && (record instanceof SubjectRecord
              || !allowed.allowsInStudy(resource.fhirType(), name))) {
        return remove(element, name);
      }
    }
    if (element instanceof PrimitiveType<?> primitive) {
      return name.equals("id") ? Verdict.DROP : judgePrimitive(parent, name, primitive);
    }
    if (element instanceof Extension extension) {
      return judgeExtension(parent, name, extension);
    }
    if (element instanceof Identifier identifier) {
      return mayLeave(identifier, parent) ? Verdict.LOOK_INSIDE : remove(element, name);
    }
    boolean banned =
        element instanceof HumanName
            || element instanceof ContactPoint
            || element instanceof Annotation
            || element instanceof Attachment
            || element instanceof Narrative
            || element instanceof Signature
            || element instanceof Resource
            || (parent instanceof Meta
                && element instanceof Coding tag
                && !isOurs(tag.getSystem()));
    return banned ? remove(element, name) : Verdict.LOOK_INSIDE;
  }

  private Verdict judgeExtension(Base parent, String name, Extension extension) {
    String url = Objects.requireNonNullElse(extension.getUrl(), "");
    boolean part = parent instanceof Extension && !url.contains(":");
    if (name.equals("modifierExtension")
        || !(part || allowed.allowsExtension(resource.fhirType(), url))) {
      return remove(extension, "extension");
    }
    if (url.equals(Fhir.SOURCE_CELL)
        && texts != null
        && extension.hasValue()
        && texts.mustHide(
            StringUtils.substringAfter(
                String.valueOf(extension.getValue().primitiveValue()), '='))) {
      // It repeats a cell as it was typed, whose own element is judged in its place.
      return Verdict.DROP;
    }
    boolean key =
        KEY_EXTENSIONS.contains(url)
            && extension.getValue() instanceof StringType text
            && !text.hasExtension()
            && !extension.hasExtension();
    return key ? Verdict.KEEP_WHOLE : Verdict.LOOK_INSIDE;
  }

  /** Only the project's own identifiers leave, and of a person only the one pseudonym. */
  private boolean mayLeave(Identifier identifier, Base parent) {
    if (parent instanceof Patient
        || parent instanceof RelatedPerson
        || parent instanceof Practitioner) {
      boolean first =
          !hasPseudonym && Fhir.PSEUDONYM.equals(identifier.getSystem()) && identifier.hasValue();
      hasPseudonym |= first;
      return first;
    }
    return isOurs(identifier.getSystem());
  }

  private static boolean isOurs(@Nullable String url) {
    return url != null && url.startsWith(Fhir.BASE);
  }

  private Verdict judgePrimitive(Base parent, String name, PrimitiveType<?> primitive) {
    if (primitive.hasId()) {
      primitive.setIdElement(null);
    }
    String text = primitive.getValueAsString();
    if (text == null) {
      return Verdict.LOOK_INSIDE;
    }
    if (primitive instanceof BaseDateTimeType date) {
      return birthDays.isEmpty() ? Verdict.LOOK_INSIDE : cut(date, text);
    }
    if (parent instanceof Meta) {
      return name.equals("profile") && isOurs(text) ? Verdict.LOOK_INSIDE : Verdict.DROP;
    }
    if ((parent instanceof Reference && name.equals("display"))
        || (parent instanceof Address && !name.equals("country"))
        || primitive instanceof Base64BinaryType
        || isForeignAnswer(parent, primitive)) {
      return remove(primitive, name);
    }
    if (texts == null
        || !isText(parent, name, primitive)
        || texts.allows(resource, top, trail, primitive, text)) {
      return Verdict.LOOK_INSIDE;
    }
    if (resource instanceof Consent
        && top.equals("provision")
        && parent instanceof CodeableConcept) {
      // Without its criterion a permit would cover more, so the gate must see that there was one.
      primitive.setValueAsString(null);
      primitive.getExtension().clear();
      primitive.addExtension(Fhir.DATA_ABSENT, new CodeType("masked"));
      return Verdict.KEEP_WHOLE;
    }
    return Verdict.DROP;
  }

  /**
   * Nothing says what a questionnaire from elsewhere asks, so its written answers count as notes.
   */
  private boolean isForeignAnswer(Base parent, PrimitiveType<?> primitive) {
    return foreign
        && parent instanceof QuestionnaireResponse.QuestionnaireResponseItemAnswerComponent
        && (primitive instanceof StringType || primitive instanceof UriType)
        && resource instanceof QuestionnaireResponse response
        && !isOurs(response.getQuestionnaire());
  }

  private boolean isText(Base parent, String name, PrimitiveType<?> primitive) {
    if (primitive instanceof CodeType) {
      // A code of a standard system is no text, but a sender's own code may be anything.
      return foreign && parent instanceof Coding coding && isBlank(coding.getSystem());
    }
    return (primitive instanceof StringType || primitive instanceof UriType)
        && !KEY_ELEMENTS.contains(name)
        && !(parent instanceof Identifier && name.equals("value"));
  }

  /** Cuts a date that is a birth date at the site, or that reads as one in UTC. */
  private Verdict cut(BaseDateTimeType date, String text) {
    String day = Times.siteDate(date, site);
    if (!birthDays.contains(day)
        && !(text.length() > DAY_LENGTH && birthDays.contains(text.substring(0, DAY_LENGTH)))) {
      return Verdict.LOOK_INSIDE;
    }
    if (date instanceof InstantType) {
      // An instant cannot be a month.
      record.ledger().remove(date, Fate.WITHHELD, "it equals a birth date");
      return Verdict.DROP;
    }
    date.setValueAsString(day.substring(0, MONTH_LENGTH));
    date.getExtension().clear();
    record.ledger().generalise(resource, date, BIRTH_DATE);
    if (resource instanceof Patient) {
      record.ledger().generalise(resource, resource, BIRTH_DATE);
    }
    return Verdict.KEEP_WHOLE;
  }

  private Verdict remove(Base element, String name) {
    if (element.isEmpty()) {
      return Verdict.DROP;
    }
    SourceValue cell =
        element instanceof Resource ? null : record.ledger().sourceOf(resource, element);
    if (cell != null && !cell.equals(record.ledger().sourceOf(resource, null))) {
      record.report(NOT_LISTED, resource, element);
      record.ledger().remove(element, Fate.WITHHELD, "not on the list of what may leave");
    } else {
      String kind = resource.fhirType() + "." + top + (name.equals(top) ? "" : "." + name);
      if (reported.add(kind)) {
        record.report(REMOVED.in(kind), resource, null);
      }
    }
    return Verdict.DROP;
  }

  @Override
  public void incomplete(Base element) {
    record.ledger().remove(element, Fate.WITHHELD, "a part that it needs is withheld");
  }
}
