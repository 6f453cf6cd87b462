package org.dm1bridge.redcap.internal.hub;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.core.tabular.convert.InvalidValueException;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemAnswerComponent;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.TimeType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** A field's value as an answer of a QuestionnaireResponse, and back. */
public final class AnswerConverter {
  /** On an answer that is absent: the project's missing-data code that stood in the cell. */
  public static final String MISSING_CODE = Fhir.extension("missing-data-code");

  /** On a resource: a field whose value was coarsened or withheld, and must not be written over. */
  public static final String INEXACT_CELL = Fhir.extension("inexact-cell");

  private static final Pattern SPACES = Pattern.compile("\\s+");

  private final ZoneId site;
  private final CodeList reasons;

  public AnswerConverter(ZoneId site, Terminology terminology) {
    this.site = site;
    reasons = terminology.list("missing-data-reason");
  }

  /** The Coding of one of a field's choices. */
  static Coding coding(Field field, String code) {
    String label = Field.plain(field.choices().getOrDefault(code, ""));
    return new Coding(
        field.choiceSystem(),
        code.indexOf(' ') < 0 ? code : SPACES.matcher(code).replaceAll(" "),
        label.isEmpty() ? null : label);
  }

  /** The answer for a valid value in the engine's spelling. */
  public Type write(Field field, String text) {
    Type value = plain(field, text);
    if (!field.kind().isDate() && value.isPrimitive() && !text.equals(plainText(value))) {
      value.addExtension(Fhir.SPELLING, new StringType(text));
    }
    return value;
  }

  private Type plain(Field field, String text) {
    return switch (field.kind()) {
      case INTEGER ->
          text.length() < 10
              ? new IntegerType(Integer.parseInt(text))
              : new DecimalType(new BigDecimal(text));
      case NUMBER, CALC -> new DecimalType(new BigDecimal(text).toPlainString());
      case DATE -> new DateType(text);
      case DATETIME, DATETIME_SECONDS -> Objects.requireNonNull(Times.parse(text, site));
      case TIME, TIME_SECONDS ->
          new TimeType(text.length() == "00:00".length() ? text + ":00" : text);
      case BOOLEAN -> new BooleanType(text.equals("1"));
      case CHOICE, CHECKBOX -> coding(field, text);
      default -> new StringType(text);
    };
  }

  /** Marks an answer as absent, for the reason that a missing-data code gives. */
  public Extension writeMissing(QuestionnaireResponseItemAnswerComponent answer, String code) {
    CodeList.Choice reason = reasons.withValue(code.toUpperCase(Locale.ROOT));
    answer.addExtension(Fhir.DATA_ABSENT, new CodeType(reason == null ? "unknown" : reason.code()));
    Extension kept = new Extension(MISSING_CODE, new StringType(code));
    answer.addExtension(kept);
    return kept;
  }

  /** An answer's value in the engine's spelling, or null if it has none. */
  public @Nullable String read(ExportColumn column, Type value) {
    String text = plainText(value);
    String spelling = Fhir.text(value, Fhir.SPELLING);
    try {
      return text != null
              && spelling != null
              && text.equals(
                  plainText(plain(column.field(), FieldValidator.canonical(column, spelling))))
          ? spelling
          : text;
    } catch (InvalidValueException outdated) {
      return text;
    }
  }

  private @Nullable String plainText(Type value) {
    if (value instanceof Coding coding) {
      return coding.getCode();
    }
    if (!value.hasPrimitiveValue()) {
      return null;
    }
    if (value instanceof BooleanType flag) {
      return flag.booleanValue() ? "1" : "0";
    }
    if (value instanceof DecimalType decimal) {
      return decimal.getValue().toPlainString();
    }
    return value instanceof BaseDateTimeType time
        ? Times.siteTime(time, site)
        : value.primitiveValue();
  }
}
