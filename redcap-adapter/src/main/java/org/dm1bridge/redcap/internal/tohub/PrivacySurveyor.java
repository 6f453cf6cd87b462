package org.dm1bridge.redcap.internal.tohub;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.ConsentEntry;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.Entry;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.Ground;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.Treatment;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentQuestion;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.redcap.internal.hub.FormBindings;
import org.dm1bridge.redcap.internal.hub.IdentifierFields;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.roles.ConsentQuestions;
import org.dm1bridge.redcap.internal.roles.ConsentRule;
import org.dm1bridge.redcap.internal.roles.RoleRules;
import org.jspecify.annotations.Nullable;

/** Asks the identifier and consent rules about each of a project's fields. */
final class PrivacySurveyor {
  private static final List<String> CORE = List.of(Purpose.CORE.code());

  private final Project project;
  private final FormBindings bindings;
  private final IdentifierFields identifiers;
  private final Study study;
  private final ConsentFields words;
  private final ConsentFields wordingAlone;
  private final RoleRules rules;
  private final Set<String> termVariables = new HashSet<>();

  PrivacySurveyor(Project project, FormBindings bindings, IdentifierFields identifiers, Run run) {
    this.project = project;
    this.bindings = bindings;
    this.identifiers = identifiers;
    study = run.study();
    words = new ConsentFields(study, run.mappings());
    wordingAlone =
        study.consentFields().isEmpty() ? words : new ConsentFields(Study.NONE, run.mappings());
    rules = new RoleRules(project, bindings, words, run);
    run.mappings().rows("fhir/free-text.csv").stream()
        .filter(row -> row.get("role").equals("term"))
        .forEach(row -> termVariables.addAll(List.of(StringUtils.split(row.get("names")))));
  }

  PrivacySurvey survey() {
    Map<String, Entry> fields = new LinkedHashMap<>();
    Map<String, ConsentEntry> consent = new LinkedHashMap<>();
    for (ExportColumn column : project.columns()) {
      Field field = column.field();
      if (project.field(field.name()) == null) {
        continue;
      }
      Entry whole = fields.computeIfAbsent(field.name(), name -> entry(column));
      String reason = reason(column.name());
      if (whole.reason().isEmpty() && !reason.isEmpty()) {
        String label = field.plainLabel() + ": " + ConsentQuestions.answerOf(column, "1");
        fields.put(
            column.name(),
            new Entry(
                column.name(), field.form(), label, Treatment.WITHHELD, reason, false, false));
      }
      ConsentEntry found = consentIn(column);
      if (found != null) {
        consent.merge(field.name(), found, PrivacySurveyor::merge);
      }
    }
    fields.putIfAbsent(
        project.idField().name(),
        entry(
            new ExportColumn(
                project.idField().name(), ExportColumn.Role.VALUE, project.idField(), "")));
    // A name that the dictionary has lost stops a conversion, so it must be seen.
    study
        .consentFields()
        .forEach(
            (name, role) -> {
              if (project.field(name) == null && !role.equals("ignore")) {
                consent.put(
                    name, new ConsentEntry(name, role, CORE, Ground.STUDY, Map.of(), false));
              }
            });
    boolean asks =
        rules.asksConsent()
            || consent.values().stream()
                .anyMatch(
                    one ->
                        one.ground() == Ground.TABLE
                            || (one.counts() && one.role().equals("consent")));
    return new PrivacySurvey(
        new ArrayList<>(fields.values()), new ArrayList<>(consent.values()), asks);
  }

  private String reason(String name) {
    return identifiers
        .withheld()
        .getOrDefault(
            name,
            identifiers.mapped().has(name, FieldTarget.Role.OMIT) ? "the field map omits it" : "");
  }

  private Entry entry(ExportColumn column) {
    Field field = column.field();
    boolean recordId = field.equals(project.idField());
    boolean typed =
        !recordId && field.kind() == FieldKind.TEXT && field.get(FieldAttribute.CHOICES).isEmpty();
    return new Entry(
        field.name(),
        field.form(),
        field.plainLabel(),
        treatment(field, typed),
        reason(field.name()),
        typed,
        !recordId && !typed && ConsentQuestions.questionOf(column) != null);
  }

  private Treatment treatment(Field field, boolean typed) {
    if (field.kind() == FieldKind.FILE) {
      return Treatment.FILE;
    } else if (!reason(field.name()).isEmpty()) {
      return Treatment.WITHHELD;
    } else if (identifiers.isBirthDate(field)) {
      return Treatment.BIRTH_DATE;
    } else if (!typed) {
      return identifiers.isAge(field) ? Treatment.AGE : Treatment.PLAIN;
    } else if (bindings.isPlaced(field)) {
      return Treatment.PLACED_TEXT;
    }
    FieldMapping row = identifiers.mapped().rowOf(field.name());
    if (row == null || row.variables().isEmpty()) {
      return Treatment.FREE_TEXT;
    }
    return row.variables().stream().anyMatch(this::isTerm) ? Treatment.TERM : Treatment.PLACED_TEXT;
  }

  private boolean isTerm(FieldTarget.Variable variable) {
    return termVariables.contains(variable.name())
        || termVariables.contains("--" + StringUtils.substring(variable.name(), 2));
  }

  private @Nullable ConsentEntry consentIn(ExportColumn column) {
    String name = column.field().name();
    boolean boxes =
        column.field().kind() == FieldKind.CHECKBOX && column.field().choices().size() > 1;
    if (!bindings.consentPaths(column.name()).isEmpty()) {
      List<String> named =
          Stream.of(Purpose.values())
              .map(Purpose::code)
              .filter(
                  code ->
                      bindings.consentPaths(column.name()).stream()
                          .anyMatch(path -> path.contains("#" + code)))
              .toList();
      return new ConsentEntry(
          name, "", named.isEmpty() ? CORE : named, Ground.TABLE, Map.of(), boxes);
    }
    Ground stated = study.consentFields().containsKey(name) ? Ground.STUDY : Ground.WORDING;
    List<ConsentRule> mapped = rules.rulesOf(column.name());
    if (!mapped.isEmpty()) {
      ConsentRule rule = mapped.get(0);
      return new ConsentEntry(
          name,
          roleOf(rule.declared()),
          mapped.stream().map(each -> each.purpose().code()).distinct().toList(),
          rule.row() == null ? stated : Ground.MAP,
          answers(column, rule::stanceOf),
          boxes);
    }
    ConsentQuestion question = ConsentQuestions.questionOf(column);
    if (question == null) {
      return null;
    }
    ConsentField field = words.recognise(question);
    if (field == null) {
      ConsentField worded = stated == Ground.STUDY ? wordingAlone.recognise(question) : null;
      return worded == null
          ? null
          : new ConsentEntry(name, roleOf(worded), CORE, Ground.IGNORED, Map.of(), boxes);
    }
    if (!field.isPlain()) {
      return new ConsentEntry(name, roleOf(field), CORE, Ground.DOUBTFUL, Map.of(), boxes);
    }
    return new ConsentEntry(
        name,
        roleOf(field),
        CORE,
        stated,
        answers(
            column,
            cell -> {
              String answer = ConsentQuestions.answerOf(column, cell);
              return answer == null
                  ? ConsentField.Stance.SILENT
                  : words.obeyed(new ConsentFields.Answer(field, answer));
            }),
        boxes);
  }

  private static String roleOf(ConsentField field) {
    return field.role().name().toLowerCase(Locale.ROOT);
  }

  private static Map<String, String> answers(
      ExportColumn column, Function<String, ConsentField.Stance> stanceOf) {
    Map<String, String> answers = new LinkedHashMap<>();
    for (String cell : ConsentQuestions.cellsOf(column)) {
      String label = ConsentQuestions.answerOf(column, cell);
      if (label != null) {
        boolean yesNo = column.field().kind() == FieldKind.BOOLEAN;
        answers.put(yesNo ? cell.equals("1") ? "Yes" : "No" : label, stanceOf.apply(cell).name());
      }
    }
    return answers;
  }

  /** Joins the boxes of one checkbox. */
  private static ConsentEntry merge(ConsentEntry one, ConsentEntry other) {
    ConsentEntry main = one.counts() ? one : other;
    Map<String, String> answers = new LinkedHashMap<>(one.answers());
    answers.putAll(other.answers());
    List<String> purposes =
        Stream.of(one, other)
            .filter(box -> box.counts() == main.counts())
            .flatMap(box -> box.purposes().stream())
            .distinct()
            .toList();
    return new ConsentEntry(
        main.name(), main.role(), purposes, main.ground(), answers, main.severalBoxes());
  }
}
