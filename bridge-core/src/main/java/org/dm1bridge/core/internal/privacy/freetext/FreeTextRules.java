package org.dm1bridge.core.internal.privacy.freetext;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Tells free text from the other strings of a record, by {@code fhir/free-text.csv}, and knows
 * which of it the study lets through. Thread-safe.
 */
public final class FreeTextRules {
  enum Kind {
    /** Somebody may have typed anything. */
    FREE,
    /** Typed too, but it is the name of a diagnosis, drug, event or test. */
    TERM,
    /** A choice, number, date or id. */
    FIXED,
    /** The product's own bookkeeping. */
    KEY
  }

  /**
   * Where a string stands.
   *
   * @param field the REDCap field or SDTM variable, if the resource itself names it, or ""
   */
  record Place(Kind kind, String path, String field) {}

  /** Where a table puts a field that the study lets through. */
  private record Mapped(String table, String pathEnd) {}

  private static final String VARIABLE = Fhir.extension("sdtm-variable");
  private static final Pattern NUMBER_OR_DATE =
      Pattern.compile(
          "[<>=≤≥~ ]{0,3}[+-]?\\d{0,6}(?:[.,]\\d++)?(?:[eE][+-]?\\d\\d?)?"
              + "(?: ?[-:/] ?\\d{1,4}(?:\\.\\d++)?)?[+%]{0,4}"
              + "|\\d{4}(?:-(?:\\d\\d|-)){1,2}(?:T[\\d:.+Z-]{2,22})?"
              + "|-?P(?:T?[\\d.]++[YMWDHS]){1,7}");
  private static final Pattern MEASURED = Pattern.compile("number|integer|time|date");
  private static final Pattern FILTER = Pattern.compile("\\.(?:where\\([^)]*+\\)|first\\(\\))");
  private static final Pattern TYPE = Pattern.compile("\\.ofType\\((\\w++)\\)");

  private final boolean withholds;
  private final Set<String> excepted;
  private final List<Mapped> exceptedElements = new ArrayList<>();
  private final Map<String, Kind> kinds = new HashMap<>();
  private final Set<String> validatedFields = ConcurrentHashMap.newKeySet();

  /** The forms that have a choice, by its label. */
  private final Map<String, Set<String>> formsByChoice = new ConcurrentHashMap<>();

  private final Supplier<Set<String>> controlledTerms;

  public FreeTextRules(Study study, MappingFiles files) {
    withholds = study.withholdFreeText();
    excepted = study.freeTextExceptions();
    for (TableRow row : files.rows("fhir/free-text.csv")) {
      Kind kind =
          switch (row.get("role")) {
            case "free" -> Kind.FREE;
            case "term" -> Kind.TERM;
            case "fixed" -> Kind.FIXED;
            case "key" -> Kind.KEY;
            default -> throw row.mistake("role", "Write free, term, fixed or key.");
          };
      for (String name : StringUtils.split(row.get("names"))) {
        kinds.putIfAbsent(name, kind);
      }
    }
    controlledTerms = Suppliers.memoize(() -> controlledTerms(files));
    if (withholds && !excepted.isEmpty()) {
      Stream.of("redcap", "cdisc", "cdisc/shared")
          .flatMap(folder -> files.tables(folder).stream())
          .forEach(name -> files.rows(name).forEach(row -> findExcepted(name, row)));
    }
  }

  /** CDISC's terms and the code lists' labels. SDTM holds a choice as one of these. */
  private static Set<String> controlledTerms(MappingFiles files) {
    Set<String> terms = new HashSet<>();
    files.rows("cdisc/standard/terms.csv").forEach(row -> terms.add(lower(row.get("value"))));
    for (String list : files.tables("terminology/codes")) {
      for (TableRow row : files.rows(list)) {
        Stream.of("value", "label", "display", "code")
            .forEach(name -> terms.add(lower(row.get(name))));
      }
    }
    return terms;
  }

  /** In FHIR that the product wrote, a mapped field is known only by its table and its element. */
  private void findExcepted(String file, TableRow row) {
    String column = lower(row.get("column"));
    for (String listed : excepted) {
      String name = listed.substring(listed.indexOf('.') + 1);
      boolean generic = column.startsWith("--") && name.length() > 2;
      if (!row.get("path").isEmpty() && column.equals(generic ? "--" + name.substring(2) : name)) {
        String path = FILTER.matcher(row.get("path")).replaceAll("");
        path = lower(TYPE.matcher(path).replaceAll("$1").replace("'", ""));
        String table = StringUtils.substringAfterLast(file, "/").replace(".csv", "");
        exceptedElements.add(
            new Mapped(
                generic ? name.substring(0, 2) : table,
                path.startsWith("%") ? StringUtils.substringAfter(path, ".") : path));
      }
    }
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  /**
   * Notes a REDCap form's choices, and the fields whose answers are strings, yet validated or
   * looked up.
   */
  public void learn(Questionnaire form) {
    Extension about = Fhir.find(form, Fhir.extension("redcap-form"));
    String name = about == null ? null : Fhir.text(about, "name");
    for (Questionnaire.QuestionnaireItemComponent item : form.getItem()) {
      for (Questionnaire.QuestionnaireItemAnswerOptionComponent option : item.getAnswerOption()) {
        if (name != null
            && option.getValue() instanceof Coding choice
            && choice.getDisplay() != null) {
          formsByChoice
              .computeIfAbsent(choice.getDisplay(), label -> ConcurrentHashMap.newKeySet())
              .add(name);
        }
      }
      Extension field = Fhir.find(item, Fhir.extension("redcap-field"));
      if (field != null
          && item.getLinkId() != null
          && (StringUtils.isNotEmpty(Fhir.text(field, "choices"))
              || MEASURED.matcher(String.valueOf(Fhir.text(field, "validation"))).lookingAt())
          && !"calc".equals(Fhir.text(field, "type"))) {
        validatedFields.add(item.getLinkId());
      }
    }
  }

  /** Whether a field map made a resource of a form in which this text is a choice's label. */
  boolean isChoiceLabel(Resource resource, String text) {
    Set<String> forms = formsByChoice.get(text);
    RowOrigin origin = forms == null ? null : RowOrigin.of(resource);
    return forms != null && origin != null && origin.isMapped() && forms.contains(origin.table());
  }

  /** Judges the string that the trail has reached. */
  Place placeOf(Resource resource, ElementTrail trail, String text) {
    String path = trail.path();
    if (trail.above(2) instanceof QuestionnaireResponseItemComponent item
        && !(trail.above(1) instanceof Extension)
        && path.endsWith("answer.valueString")) {
      String field = StringUtils.defaultString(item.getLinkId());
      return new Place(validatedFields.contains(field) ? Kind.FIXED : Kind.FREE, path, field);
    }
    String field = "";
    Kind kind = kindOf(resource, path);
    if (kind == Kind.FREE
        && trail.above(2) instanceof Extension variable
        && VARIABLE.equals(variable.getUrl())) {
      field = StringUtils.defaultString(Fhir.text(variable, "name"));
      kind = kinds.getOrDefault("--" + StringUtils.substring(field, 2), kind);
      kind = kinds.getOrDefault(field, kind);
    }
    if ((kind == Kind.FREE || kind == Kind.TERM) && repeatsLabel(trail.above(1), text)) {
      kind = Kind.FIXED;
    } else if (kind == Kind.FREE
        && (NUMBER_OR_DATE.matcher(text).matches()
            || controlledTerms.get().contains(lower(text))
            || isScored(resource, path, field))) {
      kind = Kind.FIXED;
    } else if (kind == Kind.FREE && isCodedCell(resource, trail.above(1))) {
      kind = Kind.TERM;
    }
    return new Place(kind, path, field);
  }

  private Kind kindOf(Resource resource, String path) {
    // A label without a code is as good as the concept's text.
    String name = path.replace(".coding.display", ".text");
    if (name.endsWith(".item.text")) {
      name = name.substring(name.lastIndexOf("item."));
    }
    Kind kind = kinds.getOrDefault(resource.fhirType() + "." + name, kinds.get(name));
    int last = name.lastIndexOf(".extension(");
    return kind != null
        ? kind
        : last < 0 ? Kind.FREE : kinds.getOrDefault(name.substring(last + 1), Kind.FREE);
  }

  /** An SDTM result in words that has a number as its standard result is a choice on a scale. */
  private static boolean isScored(Resource resource, String path, String field) {
    if (!path.equals("valueString")
        && !path.equals("valueCodeableConcept.text")
        && !field.endsWith("ORRES")) {
      return false;
    }
    for (Extension variable : Elements.extensions(resource)) {
      if (VARIABLE.equals(variable.getUrl())
          && String.valueOf(Fhir.text(variable, "name")).endsWith("STRESN")
          && StringUtils.isNotEmpty(Fhir.text(variable, "value"))) {
        return true;
      }
    }
    return false;
  }

  /** A table's row gives a coded result as its label, with the code in a column beside it. */
  private static boolean isCodedCell(Resource resource, @Nullable Base parent) {
    return parent instanceof CodeableConcept concept
        && concept.hasCoding()
        && concept.getCoding().stream().anyMatch(one -> isNotBlank(one.getCode()))
        && Fhir.find(resource, RowOrigin.URL) != null;
  }

  private static boolean repeatsLabel(@Nullable Base parent, String text) {
    return parent instanceof CodeableConcept concept
        && concept.hasCoding()
        && concept.getCoding().stream()
            .filter(one -> isNotBlank(one.getCode()))
            .anyMatch(one -> text.equalsIgnoreCase(one.getDisplay()) || text.equals(one.getCode()));
  }

  /**
   * Whether the study keeps this text back.
   *
   * @param cell the cell of a table that it came from, or null
   */
  boolean withholds(Resource resource, Place place, @Nullable SourceValue cell) {
    if (!withholds || place.kind != Kind.FREE) {
      return false;
    }
    String path = lower(place.path);
    RowOrigin origin = RowOrigin.of(resource);
    String table = origin == null ? "" : lower(origin.table());
    if (excepted.contains(lower(resource.fhirType()) + "." + path)
        || isExcepted(table, place.field)) {
      return false;
    }
    if (cell != null) {
      return !isExcepted(lower(cell.group()), cell.field());
    }
    return exceptedElements.stream()
        .noneMatch(
            mapped ->
                mapped.table.equals(table)
                    && (path.endsWith(mapped.pathEnd) || path.endsWith(mapped.pathEnd + ".text")));
  }

  private boolean isExcepted(String table, String field) {
    return !field.isEmpty()
        && (excepted.contains(lower(field)) || excepted.contains(table + "." + lower(field)));
  }
}
