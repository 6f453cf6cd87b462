package org.dm1bridge.core.internal.privacy.freetext;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.FreeTextField;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;

/** Decides on each text of one subject's record, and notes the free text that stays in it. */
public final class FreeTextGuard {
  private static final String BY_SETTING = "free text, which the study withholds";
  private static final Finding IDENTIFIER =
      Finding.warning(
          "identifier-in-text",
          "This text holds a name, address, number or birth date, so it was withheld. Take that out of it in the source.");
  private static final Finding WITHHELD =
      Finding.info(
          "free-text-withheld",
          "This is free text, which the study withholds. If it names nobody, you can let the field through.");

  private final HubRecord record;
  private final Predicate<String> search;
  private final FreeTextRules rules;

  /** A record repeats its labels many times. */
  private final Map<String, Boolean> verdicts = new HashMap<>();

  private final Set<String> withheld = new HashSet<>();
  private final Set<String> reported = new HashSet<>();

  public FreeTextGuard(HubRecord record, Predicate<String> search, FreeTextRules rules) {
    this.record = record;
    this.search = search;
    this.rules = rules;
  }

  /** Whether a text identifies someone, or was withheld as free text. */
  public boolean mustHide(String text) {
    return withheld.contains(text) || identifies(text);
  }

  private boolean identifies(String text) {
    return verdicts.computeIfAbsent(text, search::test);
  }

  /**
   * Whether the text that the trail has reached may stay. If not, it is accounted for.
   *
   * @param top the resource's own element that it is in
   */
  public boolean allows(
      Resource resource, String top, ElementTrail trail, PrimitiveType<?> element, String text) {
    Base parent = trail.above(1);
    boolean label = parent instanceof Coding && !(element instanceof CodeType);
    boolean typed =
        element instanceof StringType
            && !(element instanceof CodeType)
            && !(parent instanceof Coding coding && isNotBlank(coding.getCode()));
    FreeTextRules.Place place = typed ? rules.placeOf(resource, trail, text) : null;
    if (place != null && place.kind() == FreeTextRules.Kind.KEY) {
      return true;
    }
    if (identifies(text)) {
      // A cell's finding goes by its field, and a resource's by its element.
      boolean cells = record.ledger().sourceOf(resource, null) == null;
      record.report(
          cells ? IDENTIFIER : IDENTIFIER.in(resource.fhirType() + "." + top), resource, element);
      // A code's label or a spelling only repeats a value that stays.
      boolean repeats =
          (label && !typed)
              || (parent instanceof Extension spelling && Fhir.SPELLING.equals(spelling.getUrl()));
      if (!repeats) {
        noteWithheld(resource, top, element);
        record.ledger().remove(element, Fate.WITHHELD, "an identifier in free text");
      }
      return false;
    }
    if (place != null && continues(place, text)) {
      place = new FreeTextRules.Place(FreeTextRules.Kind.FREE, place.path(), place.field());
    }
    return place == null
        || place.kind() == FreeTextRules.Kind.FIXED
        || isChoice(resource, text)
        || allowsFreeText(resource, top, place, element, text);
  }

  /** A field map writes a choice as a plain text, which nobody typed for all that. */
  private boolean isChoice(Resource resource, String text) {
    return !(resource instanceof QuestionnaireResponse)
        && (record.choices().contains(text) || rules.isChoiceLabel(resource, text));
  }

  private void noteWithheld(Resource resource, String top, PrimitiveType<?> element) {
    SourceValue source = record.ledger().sourceOf(resource, element);
    if (source != null) {
      record.withheld().addElement(resource, top, source);
    }
  }

  /** The rest of a free text is free text, even where it looks like a number or a term. */
  private boolean continues(FreeTextRules.Place place, String text) {
    return !place.field().isEmpty()
        && Character.isDigit(place.field().charAt(place.field().length() - 1))
        && !record.secrets().wholesOf(text).isEmpty();
  }

  private boolean allowsFreeText(
      Resource resource,
      String top,
      FreeTextRules.Place place,
      PrimitiveType<?> element,
      String text) {
    SourceValue source = record.ledger().sourceOf(resource, element);
    boolean cell = source != null && !source.equals(record.ledger().sourceOf(resource, null));
    String field =
        source != null && cell
            ? source.field()
            : place.field().isEmpty() ? resource.fhirType() + "." + place.path() : place.field();
    if (!rules.withholds(resource, place, cell ? source : null)) {
      if (source != null) {
        String from = cell ? source.group() : resource.fhirType();
        source.holds(new FreeTextField(from, field, place.kind() == FreeTextRules.Kind.TERM), text);
      }
      return true;
    }
    withheld.add(text);
    noteWithheld(resource, top, element);
    if (reported.add(field)) {
      record.report(WITHHELD.in(field), resource, element);
    }
    if (source != null && !cell) {
      // The rest of the resource goes on, so the text needs a line of its own.
      record
          .ledger()
          .read(source.file(), source.line(), source.group(), field)
          .stop(Fate.WITHHELD, BY_SETTING);
    }
    record.ledger().remove(element, Fate.WITHHELD, BY_SETTING);
    return false;
  }
}
