package org.dm1bridge.core.internal.fhir.normalise;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.internal.model.ElementPruner;
import org.dm1bridge.core.internal.model.ElementPruner.Verdict;
import org.dm1bridge.core.internal.model.FarDates;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Times;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Enumeration;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.FamilyMemberHistory;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Meta;
import org.hl7.fhir.r4.model.Narrative;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.RelatedPerson;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Timing;
import org.jspecify.annotations.Nullable;

/** Walks a parsed resource, repairs what is clear, and drops and reports the rest. */
final class ElementRepairer implements ElementPruner.Judge {
  static final Finding INVALID =
      Finding.error(
          "invalid-value",
          "FHIR R4 does not allow this value here, so the element was left out. Correct it in the source.");
  private static final Finding INVALID_DATE =
      Finding.error(
          "invalid-date",
          "This is not a real date or time, so the element was left out. Correct it in the source.");
  private static final Finding BACKWARDS =
      Finding.error(
          "invalid-period",
          "This period ends before it starts, so its end was left out. Correct it in the source.");
  private static final Finding ZONELESS =
      Finding.warning(
          "time-without-zone",
          "This time has no zone, so it was taken to be in the study's timezone, or in UTC if it has none.");
  private static final Finding OPEN_END =
      Finding.info("open-end-date", "An end so far off stands for no end, so it was left out.");
  private static final Pattern BARE_OFFSET =
      Pattern.compile("(?<=:\\d\\d|\\.\\d{1,9})([+-]\\d\\d)(\\d\\d)$");

  /** What some systems write in a date that was never set. */
  private static final String NO_DATE = "0001-01-01";

  private static final int DAY_LENGTH = 10;
  static final int LARGEST_SCALE = 400;

  private final Resource resource;
  private final boolean foreign;
  private final AllowList.Listed allowed;
  private final CodeNormaliser codes;
  private final ZoneId site;
  private final List<Finding> findings;
  private final List<Reference> references = new ArrayList<>(4);
  private String topLevelName = "";
  private boolean modified;
  private @Nullable String unreadEnd;

  ElementRepairer(
      Resource resource,
      boolean foreign,
      AllowList allowed,
      CodeNormaliser codes,
      ZoneId site,
      List<Finding> findings) {
    this.resource = resource;
    this.foreign = foreign;
    this.allowed = allowed.elementsOf(resource);
    this.codes = codes;
    this.site = site;
    this.findings = findings;
  }

  List<Reference> references() {
    return references;
  }

  /** The path of an end that the source has, but that is masked or invalid, or null. */
  @Nullable String unreadEnd() {
    return unreadEnd;
  }

  /** Whether a modifier extension or implicitRules change the resource's meaning. */
  boolean isModified() {
    return modified;
  }

  @Override
  public Verdict judge(Base parent, ElementLayout.@Nullable Child child, Base element) {
    String name = child == null ? "extension" : child.name();
    if (element instanceof Extension
        ? name.equals("modifierExtension")
        : parent instanceof Resource && name.equals("implicitRules")) {
      modified = true;
      findings.add(
          Finding.warning(
                  "modifier-extension",
                  "An extension or rule that DM1 Bridge does not know changes the meaning of this resource, so it was not converted.")
              .in(resource.fhirType())
              .quoting(element instanceof Extension extension ? extension.getUrl() : null));
      return Verdict.DROP;
    }
    if (parent instanceof Resource && child != null) {
      topLevelName = name;
      if (element instanceof Meta meta) {
        meta.setVersionIdElement(null).setLastUpdatedElement(null).setSourceElement(null);
        return Verdict.KEEP_WHOLE;
      }
      // De-identification removes this element, so its faults do not matter.
      if (name.equals("id") || element instanceof Resource || element instanceof Narrative) {
        return Verdict.KEEP_WHOLE;
      }
      if (!allowed.allows(child, element)) {
        Elements.removeIf(element, ElementRepairer::isUnusable);
        return isUnusable(element) ? Verdict.DROP : Verdict.KEEP_WHOLE;
      }
      if (foreign) {
        codes.respell(resource.fhirType() + "." + name, element);
      }
    }
    if (element instanceof Extension extension && StringUtils.isBlank(extension.getUrl())) {
      return Verdict.DROP;
    }
    if (foreign && isOpenEnd(parent, name, element)) {
      report(OPEN_END.quoting(element.primitiveValue()));
      return Verdict.DROP;
    }
    boolean kept = repair(element);
    if (foreign && isEnd(parent, name) && (!kept || Fhir.isAbsent(element))) {
      unreadEnd = parent instanceof Period ? topLevelName + ".end" : name;
    }
    return kept ? Verdict.LOOK_INSIDE : Verdict.DROP;
  }

  /** A Consent's period is compared with other dates as it stands. */
  private boolean isOpenEnd(Base parent, String name, Base element) {
    return (parent instanceof Period ? name.equals("end") : name.equals("abatement"))
        && !(resource instanceof Consent)
        && element.isPrimitive()
        && FarDates.isFarOff(element.primitiveValue());
  }

  /** Whether this is when the resource's own event ended. */
  private boolean isEnd(Base parent, String name) {
    return parent instanceof Resource
        ? name.equals("abatement")
        : parent instanceof Period
            && name.equals("end")
            && Elements.children(resource).contains(parent);
  }

  private boolean repair(Base element) {
    if (element instanceof PrimitiveType<?> primitive) {
      MaskedValues.mark(primitive);
    }
    if (element instanceof BaseDateTimeType time) {
      return repairTime(time);
    }
    if (element instanceof DecimalType number
        && foreign
        && number.getValue() != null
        && isValid(number)) {
      // HAPI also takes 5. and 07, which JSON cannot hold.
      number.setValueAsString(number.getValue().toPlainString());
      return true;
    }
    if (element instanceof PrimitiveType<?> primitive) {
      return check(primitive);
    }
    if (element instanceof Reference reference) {
      references.add(reference);
    } else if (element instanceof Coding coding) {
      MaskedValues.dropSystemOfAbsentCode(coding);
      report(codes.normalise(coding, foreign));
    } else if (element instanceof Timing.TimingRepeatComponent repeat) {
      dropUnsoundRate(repeat);
    } else if (element instanceof Quantity quantity) {
      if (MaskedValues.hideWithComparator(quantity)) {
        report(MaskedValues.COMPARATOR);
      }
      if (foreign) {
        codes.respell("Quantity.comparator", quantity.getComparatorElement());
        report(codes.normalise(quantity));
      }
      // Without its comparator or its number, the rest would read as something else.
      return (!quantity.hasComparator() || check(quantity.getComparatorElement()))
          && (!quantity.hasValue() || check(quantity.getValueElement()));
    } else if (element instanceof Period period && isBackwards(period)) {
      reject(BACKWARDS, period.getEndElement());
      period.setEndElement(null);
    }
    return true;
  }

  /** Without one of its parts, how often something repeats would read as another rate. */
  private void dropUnsoundRate(Timing.TimingRepeatComponent repeat) {
    List<PrimitiveType<?>> parts =
        List.of(
            repeat.getFrequencyElement(),
            repeat.getFrequencyMaxElement(),
            repeat.getPeriodElement(),
            repeat.getPeriodMaxElement(),
            repeat.getPeriodUnitElement());
    if (!parts.stream().allMatch(this::check)) {
      repeat
          .setFrequencyElement(null)
          .setFrequencyMaxElement(null)
          .setPeriodElement(null)
          .setPeriodMaxElement(null)
          .setPeriodUnitElement(null);
    }
  }

  private boolean check(PrimitiveType<?> primitive) {
    return isValid(primitive) || reject(INVALID, primitive);
  }

  /** Whether HAPI kept a primitive's text without understanding it. It cannot copy such a one. */
  static boolean isUnusable(Base element) {
    return element instanceof PrimitiveType<?> primitive && !isValid(primitive);
  }

  private static boolean isValid(PrimitiveType<?> primitive) {
    if (primitive.getValue() instanceof BigDecimal number) {
      return Math.abs(number.scale()) <= LARGEST_SCALE;
    }
    return primitive.getValue() != null || !primitive.hasValue();
  }

  private boolean isBackwards(Period period) {
    if (period.getStart() == null || period.getEnd() == null) {
      return false;
    }
    // Days, months and years compare as they are written.
    String from = period.getStartElement().getValueAsString();
    String to = period.getEndElement().getValueAsString();
    if (from.length() <= DAY_LENGTH
        && to.length() <= DAY_LENGTH
        && from.compareTo(to) <= 0
        && !period.getStartElement().hasExtension()
        && !period.getEndElement().hasExtension()) {
      return false;
    }
    DateTimeType start = Times.parse(from, site);
    DateTimeType end = Times.parse(to, site);
    if (start == null || end == null) {
      return false;
    }
    if (start.getValueAsString().length() > DAY_LENGTH
        && end.getValueAsString().length() > DAY_LENGTH) {
      return end.getValue().toInstant().isBefore(start.getValue().toInstant());
    }
    return Times.isBefore(
        Times.siteDate(period.getEndElement(), site),
        Times.siteDate(period.getStartElement(), site));
  }

  private boolean repairTime(BaseDateTimeType time) {
    String text = time.getValueAsString();
    if (text == null || text.isEmpty()) {
      return true;
    }
    if (text.startsWith(NO_DATE)) {
      return reject(INVALID_DATE, time);
    }
    boolean usual =
        text.length() <= DAY_LENGTH
            ? !(time instanceof InstantType)
            : text.endsWith("Z") && text.length() >= 20 && !(time instanceof DateType);
    if (usual && time.getValue() != null) {
      return true;
    }
    String written = BARE_OFFSET.matcher(text.strip()).replaceFirst("$1:$2");
    DateTimeType read = Times.parse(written, site);
    if (read == null || (time instanceof InstantType && written.length() <= DAY_LENGTH)) {
      return reject(INVALID_DATE, time);
    }
    if (time instanceof DateType || written.length() <= DAY_LENGTH) {
      time.setValueAsString(written.substring(0, Math.min(written.length(), DAY_LENGTH)));
      return true;
    }
    if (!written.endsWith("Z")
        && written.indexOf('+') < 0
        && written.lastIndexOf('-') < DAY_LENGTH) {
      report(ZONELESS);
    }
    time.setValueAsString(read.getValueAsString());
    time.getExtension().removeIf(earlier -> read.hasExtension(earlier.getUrl()));
    time.getExtension().addAll(read.getExtension());
    return true;
  }

  /** Reports a dropped element. A person's own dates are not quoted, even if they are wrong. */
  private boolean reject(Finding error, PrimitiveType<?> element) {
    boolean personal =
        resource instanceof Patient
            || resource instanceof RelatedPerson
            || resource instanceof FamilyMemberHistory;
    report(
        error.quoting(
            personal && !(element instanceof Enumeration) ? null : element.getValueAsString()));
    return false;
  }

  private void report(@Nullable Finding finding) {
    if (finding != null) {
      findings.add(finding.in(resource.fhirType() + "." + topLevelName));
    }
  }
}
