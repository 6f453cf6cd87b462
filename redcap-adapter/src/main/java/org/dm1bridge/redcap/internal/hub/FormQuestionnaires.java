package org.dm1bridge.redcap.internal.hub;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.Times;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.dm1bridge.core.tabular.MappingTable;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * A project's forms as Questionnaires, which carry its whole dictionary, and the project that such
 * Questionnaires describe.
 */
public final class FormQuestionnaires {
  /** On a Questionnaire: the form's name, position, mapping table, events and withheld fields. */
  static final String FORM = Fhir.extension("redcap-form");

  /**
   * On the first form's Questionnaire: the project's events, and which key columns its rows have.
   */
  static final String PROJECT = Fhir.extension("redcap-project");

  /** On an item: the dictionary's columns that no element of the item holds exactly. */
  public static final String FIELD = Fhir.extension("redcap-field");

  private static final String STANDARD = "http://hl7.org/fhir/StructureDefinition/";

  private final Project project;
  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final Map<String, Questionnaire> byForm = new LinkedHashMap<>();
  private final Set<String> alwaysRequired = new HashSet<>();

  public FormQuestionnaires(
      Project project,
      FormTables tables,
      FormBindings bindings,
      IdentifierFields identifiers,
      Study study) {
    this.project = project;
    this.bindings = bindings;
    this.identifiers = identifiers;
    for (String form : project.forms()) {
      byForm.put(form, questionnaire(form, tables.title(form), study));
    }
    byForm.values().iterator().next().addExtension(layout(project.layout()));
  }

  public Collection<Questionnaire> all() {
    return byForm.values();
  }

  /** The URL and version by which a response names its form. */
  public String canonical(String form) {
    Questionnaire questionnaire = Objects.requireNonNull(byForm.get(form));
    return questionnaire.getUrl() + "|" + questionnaire.getVersion();
  }

  /** Whether a complete response must answer the field, whatever its other answers are. */
  public boolean isAlwaysRequired(Field field) {
    return alwaysRequired.contains(field.name());
  }

  private Questionnaire questionnaire(String form, String title, Study study) {
    String id = ResourceIds.of(Objects.requireNonNullElse(study.id(), ""), "Questionnaire", form);
    Questionnaire questionnaire =
        new Questionnaire()
            .setUrl(Fhir.BASE + "Questionnaire/" + id)
            .setStatus(Enumerations.PublicationStatus.ACTIVE)
            .setTitle(title)
            .setDescription("The REDCap form " + form + ".")
            .addSubjectType("Patient");
    questionnaire.setId(id);
    Extension about = questionnaire.addExtension().setUrl(FORM);
    about.addExtension("name", new StringType(form));
    about.addExtension("position", new IntegerType(byForm.size() + 1));
    about.addExtension("mapped", new BooleanType(bindings.tableOf(form) != null));
    List<Field> fields = project.fieldsOf(form);
    describeUse(about, form);
    fields.forEach(field -> questionnaire.addItem(item(field)));
    ExportColumn status = project.column(form + ExportColumn.STATUS_SUFFIX);
    if (status != null && status.role() == ExportColumn.Role.STATUS) {
      questionnaire.addItem(plainItem(status.field()));
    }
    String definition =
        fields.stream()
            .flatMap(field -> Arrays.stream(FieldAttribute.values()).map(field::get))
            .collect(Collectors.joining("\n"));
    questionnaire.setVersion(ResourceIds.of(definition).substring(0, 8));
    MappingTable table = bindings.tableOf(form);
    if (table != null) {
      describeInstrument(questionnaire, table);
    }
    return questionnaire;
  }

  /** Adds what an annotated CRF needs beyond the dictionary. */
  private void describeUse(Extension about, String form) {
    MappingTable table = bindings.tableOf(form);
    if (table != null && !table.name().equals(form)) {
      about.addExtension("table", new StringType(table.name()));
    }
    for (String event : project.layout().events().keySet()) {
      if (project.layout().eventForms().getOrDefault(event, Set.of()).contains(form)) {
        about.addExtension("event", new StringType(event));
      }
    }
    project.fieldsOf(form).stream()
        .filter(identifiers::isWithheld)
        .forEach(field -> about.addExtension("withheld", new StringType(field.name())));
  }

  /** Says who reports on a mapped form, and how its scores are made. */
  private static void describeInstrument(Questionnaire questionnaire, MappingTable table) {
    String category = table.slot(FormBindings.RESPONSE) != null ? "mixed" : "clinician-reported";
    questionnaire.addExtension(
        Fhir.extension("instrument-category"),
        new CodeableConcept(new Coding(Fhir.CODES, category, null)));
    for (TableRow row : table.rows()) {
      if (row.get("convert").equals("sum")) {
        Extension scoring =
            questionnaire.addExtension().setUrl(Fhir.extension("scoring-algorithm"));
        scoring.addExtension("method", new StringType("sum"));
        scoring.addExtension("version", new StringType(questionnaire.getVersion()));
        for (String column : row.get("value").split("\\s+", -1)) {
          scoring.addExtension("parameter", new StringType(column));
        }
      }
    }
  }

  private static QuestionnaireItemComponent plainItem(Field field) {
    QuestionnaireItemComponent item =
        new QuestionnaireItemComponent()
            .setLinkId(field.name())
            .setText(field.plainLabel())
            .setType(typeOf(field));
    if (field.kind() != FieldKind.DESCRIPTIVE) {
      item.addCode(new Coding(Field.SYSTEM, field.token(), null));
    }
    field
        .choices()
        .keySet()
        .forEach(code -> item.addAnswerOption().setValue(AnswerConverter.coding(field, code)));
    return field.kind() == FieldKind.CHECKBOX
        ? item.setRepeats(true)
        : field.kind() == FieldKind.CALC ? item.setReadOnly(true) : item;
  }

  private QuestionnaireItemComponent item(Field field) {
    QuestionnaireItemComponent item = plainItem(field);
    Extension dictionary = item.addExtension().setUrl(FIELD);
    for (FieldAttribute attribute : FieldAttribute.values()) {
      String text = field.get(attribute);
      boolean elsewhere = attribute == FieldAttribute.NAME || attribute == FieldAttribute.FORM;
      if (attribute == FieldAttribute.LABEL
          ? !text.equals(item.getText())
          : !elsewhere && !text.isEmpty()) {
        Type value = text.isEmpty() ? new BooleanType(false) : new StringType(text);
        dictionary.addExtension(attributeName(attribute), value);
      }
    }
    addLimit(item, field, FieldAttribute.MIN, "minValue");
    addLimit(item, field, FieldAttribute.MAX, "maxValue");
    boolean branches = !field.get(FieldAttribute.BRANCHING).isEmpty();
    if (branches) {
      enableWhen(item, field);
    }
    // A validator would miss an answer whose home is another resource or that is withheld. REDCap
    // lets a form be complete without a required field that branching shows.
    if (field.is(FieldAttribute.REQUIRED) && isAnswered(field) && !branches) {
      item.setRequired(true);
      alwaysRequired.add(field.name());
    }
    return item;
  }

  /** Says the field's branching logic with enableWhen, if that can say it. */
  private void enableWhen(QuestionnaireItemComponent item, Field field) {
    String logic = field.get(FieldAttribute.BRANCHING);
    var unused =
        BranchingLogic.apply(item, logic, name -> answeredBeside(field, project.field(name)));
  }

  /** The other field, if its answer is in the same response. */
  private @Nullable Field answeredBeside(Field field, @Nullable Field other) {
    return other != null
            && other.form().equals(field.form())
            && !other.equals(field)
            && isAnswered(other)
        ? other
        : null;
  }

  private boolean isAnswered(Field field) {
    return field.kind() != FieldKind.DESCRIPTIVE
        && !field.equals(project.idField())
        && !bindings.isPlaced(field)
        && !identifiers.mapped().hasTarget(field)
        && !identifiers.isAlwaysWithheld(field);
  }

  private static void addLimit(
      QuestionnaireItemComponent item, Field field, FieldAttribute attribute, String extension) {
    String limit = field.get(attribute).replace(',', '.');
    if (field.kind() == FieldKind.INTEGER && limit.matches("-?\\d{1,9}")) {
      item.addExtension(STANDARD + extension, new IntegerType(Integer.parseInt(limit)));
    } else if (field.kind() == FieldKind.NUMBER && limit.matches("-?\\d{1,18}(\\.\\d{1,18})?")) {
      item.addExtension(STANDARD + extension, new DecimalType(new BigDecimal(limit)));
    } else if (field.kind() == FieldKind.DATE
        && limit.length() == 10
        && Times.parse(limit, ZoneOffset.UTC) != null) {
      item.addExtension(STANDARD + extension, new DateType(limit));
    }
  }

  private static QuestionnaireItemType typeOf(Field field) {
    return switch (field.kind()) {
      case INTEGER -> QuestionnaireItemType.INTEGER;
      case NUMBER, CALC -> QuestionnaireItemType.DECIMAL;
      case DATE -> QuestionnaireItemType.DATE;
      case DATETIME, DATETIME_SECONDS -> QuestionnaireItemType.DATETIME;
      case TIME, TIME_SECONDS -> QuestionnaireItemType.TIME;
      case BOOLEAN -> QuestionnaireItemType.BOOLEAN;
      case CHOICE, CHECKBOX -> QuestionnaireItemType.CHOICE;
      case FILE -> QuestionnaireItemType.ATTACHMENT;
      case DESCRIPTIVE -> QuestionnaireItemType.DISPLAY;
      case TEXT ->
          field.get(FieldAttribute.TYPE).equals("notes")
              ? QuestionnaireItemType.TEXT
              : QuestionnaireItemType.STRING;
    };
  }

  private static String attributeName(FieldAttribute attribute) {
    return attribute.name().toLowerCase(Locale.ROOT);
  }

  private static Extension layout(Project.Layout layout) {
    Extension extension = new Extension(PROJECT);
    extension.addExtension("repeats", new BooleanType(layout.repeats()));
    extension.addExtension("groups", new BooleanType(layout.groups()));
    layout
        .events()
        .forEach((name, label) -> extension.addExtension("event", eventCoding(name, label)));
    return extension;
  }

  /** The Coding that names an event. */
  public static Coding eventCoding(String name, String label) {
    return new Coding(Fhir.BASE + "CodeSystem/redcap-event", name, label.isEmpty() ? name : label);
  }

  /** The project that the study's Questionnaires were made from, or null if they came from none. */
  public static @Nullable Project projectOf(HubRecord study, Study settings) {
    List<Field> fields = new ArrayList<>();
    Map<String, String> events = new LinkedHashMap<>();
    Set<String> flags = new HashSet<>();
    List<Questionnaire> forms =
        study.all(Questionnaire.class).stream()
            .filter(form -> !about(form, "name").isEmpty())
            .sorted(Comparator.comparing(form -> about(form, "position"), NaturalOrder::compare))
            .toList();
    for (Questionnaire form : forms) {
      form.getItem().stream()
          .filter(item -> isNotBlank(item.getLinkId()) && Fhir.find(item, FIELD) != null)
          .forEach(item -> fields.add(field(item, about(form, "name"))));
      Extension project = Fhir.find(form, PROJECT);
      for (Extension attribute : project == null ? List.<Extension>of() : project.getExtension()) {
        if (attribute.getValue() instanceof Coding event && isNotBlank(event.getCode())) {
          events.put(event.getCode(), Objects.requireNonNullElse(event.getDisplay(), ""));
        }
        if (Fhir.isTrue(attribute.getValue())) {
          flags.add(attribute.getUrl());
        }
      }
    }
    Map<String, String> codes = settings.missingDataCodes();
    Project.Layout layout =
        new Project.Layout(
            events, Map.of(), codes, flags.contains("repeats"), flags.contains("groups"));
    return fields.isEmpty() ? null : new Project(fields, layout);
  }

  private static String about(Questionnaire form, String attribute) {
    Extension about = Fhir.find(form, FORM);
    return about == null ? "" : Objects.requireNonNullElse(Fhir.text(about, attribute), "");
  }

  private static Field field(QuestionnaireItemComponent item, String form) {
    Map<FieldAttribute, String> attributes = new EnumMap<>(FieldAttribute.class);
    attributes.put(FieldAttribute.NAME, item.getLinkId());
    attributes.put(FieldAttribute.FORM, form);
    attributes.put(FieldAttribute.LABEL, Objects.requireNonNullElse(item.getText(), ""));
    Extension dictionary = Objects.requireNonNull(Fhir.find(item, FIELD));
    for (FieldAttribute attribute : FieldAttribute.values()) {
      Extension stored = Fhir.find(dictionary, attributeName(attribute));
      if (stored != null) {
        String text = stored.getValue() instanceof StringType value ? value.getValue() : null;
        attributes.put(attribute, Objects.requireNonNullElse(text, ""));
      }
    }
    return new Field(attributes);
  }
}
