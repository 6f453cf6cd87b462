package org.dm1bridge.cdisc.internal.crosswalk;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import com.google.common.collect.ImmutableMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * A REDCap form, as its Questionnaire in the hub describes it.
 *
 * @param table the name of its mapping table, if it has one
 * @param events those that the project gives it, or none if that is not known
 * @param withheld the fields that do not leave
 */
public record StudyForm(
    String name,
    String title,
    String table,
    List<String> events,
    Set<String> withheld,
    List<Field> fields) {
  private static final String FORM = Fhir.extension("redcap-form");
  private static final String PROJECT = Fhir.extension("redcap-project");
  private static final String FIELD = Fhir.extension("redcap-field");

  /** A field, or the form's status. */
  public record Field(QuestionnaireItemComponent item) {
    public String name() {
      return item.getLinkId();
    }

    public boolean isStatus() {
      return Fhir.find(item, FIELD) == null;
    }

    /** A column of the dictionary, such as {@code section} or {@code branching}, or "". */
    public String get(String attribute) {
      Extension dictionary = Fhir.find(item, FIELD);
      Extension stored = dictionary == null ? null : Fhir.find(dictionary, attribute);
      return stored != null && stored.getValue() instanceof StringType text && text.hasValue()
          ? text.getValue()
          : "";
    }

    /** The label, with any markup. */
    public String label() {
      Extension dictionary = Fhir.find(item, FIELD);
      return dictionary != null && Fhir.find(dictionary, "label") != null
          ? get("label")
          : Objects.requireNonNullElse(item.getText(), "");
    }

    /** Each choice's label by its code. */
    public Map<String, String> choices() {
      Map<String, String> choices = new LinkedHashMap<>();
      for (Questionnaire.QuestionnaireItemAnswerOptionComponent option : item.getAnswerOption()) {
        if (option.getValue() instanceof Coding choice && isNotBlank(choice.getCode())) {
          choices.put(choice.getCode(), Objects.requireNonNullElse(choice.getDisplay(), ""));
        }
      }
      return choices;
    }

    /** The field as a field map sees it, below this section header. */
    FormField forMap(String form, String section) {
      Map<String, String> labels =
          switch (get("type")) {
            case "yesno" -> ImmutableMap.of("1", "Yes", "0", "No");
            case "truefalse" -> ImmutableMap.of("1", "True", "0", "False");
            default -> choices();
          };
      return new FormField(
          name(),
          form,
          section,
          get("type"),
          get("validation"),
          Objects.requireNonNullElse(item.getText(), ""),
          get("note"),
          labels,
          labels.isEmpty() ? get("choices") : "",
          get("min"),
          get("max"),
          get("branching"),
          get("annotation"),
          List.of());
    }
  }

  /** The study's forms in the dictionary's order; none if its data did not come from REDCap. */
  public static List<StudyForm> allIn(HubRecord study) {
    return study.all(Questionnaire.class).stream()
        .filter(form -> !about(form, "name").isEmpty())
        .sorted(
            Comparator.comparing(
                    (Questionnaire form) -> String.join("", about(form, "position")),
                    NaturalOrder::compare)
                .thenComparing(form -> about(form, "name").get(0)))
        .map(StudyForm::of)
        .toList();
  }

  /** Each event's label by its name, in the project's order. */
  public static Map<String, String> eventsIn(HubRecord study) {
    Map<String, String> events = new LinkedHashMap<>();
    for (Questionnaire form : study.all(Questionnaire.class)) {
      for (Extension part : partsOf(Fhir.find(form, PROJECT))) {
        if (part.getValue() instanceof Coding event && isNotBlank(event.getCode())) {
          events.put(
              event.getCode(),
              isNotBlank(event.getDisplay()) ? event.getDisplay() : event.getCode());
        }
      }
    }
    return events;
  }

  private static StudyForm of(Questionnaire form) {
    String name = about(form, "name").get(0);
    return new StudyForm(
        name,
        isNotBlank(form.getTitle()) ? form.getTitle() : name,
        about(form, "table").stream().findFirst().orElse(name),
        about(form, "event"),
        Set.copyOf(about(form, "withheld")),
        form.getItem().stream()
            .filter(item -> isNotBlank(item.getLinkId()))
            .map(Field::new)
            .toList());
  }

  private static List<String> about(Questionnaire form, String attribute) {
    List<String> values = new ArrayList<>();
    for (Extension part : partsOf(Fhir.find(form, FORM))) {
      String value = part.hasValue() ? part.getValue().primitiveValue() : null;
      if (attribute.equals(part.getUrl()) && value != null) {
        values.add(value);
      }
    }
    return values;
  }

  private static List<Extension> partsOf(@Nullable Extension extension) {
    return extension == null ? List.of() : extension.getExtension();
  }
}
