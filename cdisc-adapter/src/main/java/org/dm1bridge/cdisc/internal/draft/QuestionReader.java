package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.vocabulary.ChoiceTerms;
import org.dm1bridge.cdisc.internal.vocabulary.Lexicon;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FormField;

/** Reads a dictionary's fields as questions, form by form. */
final class QuestionReader {
  private static final Pattern PIPING =
      Pattern.compile("\\{[^{}]*+\\}|\\[[a-z0-9]++[_:-][a-z0-9_:()-]*+\\]|&#?\\w++;");
  private static final Pattern NUMBERING =
      Pattern.compile(
          "^\\s*(?:\\(?[A-Za-z]?\\d++(?:\\.\\d++)*+[a-z]?[.):]|\\d++(?:\\.\\d++)++[A-Za-z]?|[a-z][.)])\\s+");
  private static final Pattern REFERENCE = Pattern.compile("\\[(\\w++)(?:\\([^)]*+\\))?\\]");

  /** What follows is explanation, and reading it would only cost time. */
  private static final int LONGEST_TEXT = 300;

  private static final int LONGEST_HEADING = 120;

  private final Lexicon lexicon;
  private final ChoiceTerms terms;
  private final UnitFinder units;
  private final CdashNames cdash;

  QuestionReader(Lexicon lexicon, ChoiceTerms terms, UnitFinder units, CdashNames cdash) {
    this.lexicon = lexicon;
    this.terms = terms;
    this.units = units;
    this.cdash = cdash;
  }

  /** Each form's questions. Descriptive fields serve only as headings. */
  List<List<Question>> read(List<FormField> fields) {
    return fields.stream()
        .collect(Collectors.groupingBy(FormField::form, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(this::readForm)
        .toList();
  }

  private List<Question> readForm(List<FormField> fields) {
    Reading title = lexicon.read(fields.get(0).form());
    List<Question> form = new ArrayList<>();
    Map<String, Question> byName = new HashMap<>();
    LabelTrimmer trimmer =
        new LabelTrimmer(lexicon, fields.stream().map(field -> clean(field.label())).toList());
    String section = null;
    Setting setting = Setting.of(title, lexicon.read(""));
    for (FormField field : fields) {
      if (!field.section().equals(section)) {
        section = field.section();
        setting = Setting.of(title, lexicon.read(clean(section)));
      }
      if (!field.type().equals("descriptive")) {
        Question question = read(field, trimmer.trim(clean(field.label())), setting, form);
        for (Matcher named = REFERENCE.matcher(field.branching()); named.find(); ) {
          Question parent = byName.get(named.group(1));
          if (parent != null && !question.parents.contains(parent)) {
            question.parents.add(0, parent);
          }
        }
        form.add(question);
        byName.put(field.name(), question);
      } else if (field.label().length() <= LONGEST_HEADING) {
        Setting headed = Setting.of(title, lexicon.read(clean(field.label())));
        setting = headed.section().isEmpty() ? setting : headed;
      }
    }
    return form;
  }

  private Question read(FormField field, String wording, Setting setting, List<Question> form) {
    String text = field.label().isBlank() ? field.name() : wording;
    // A lone box often carries the question: "Not done", "Ongoing".
    if (field.isCheckbox() && field.choices().size() == 1) {
      String box = field.choices().values().iterator().next();
      text = terms.termOf("NY", box) != null ? text : text + " " + clean(box);
    }
    UnitFinder.Found stated =
        field.choices().isEmpty() ? units.inLabel(text) : new UnitFinder.Found("", text);
    String note = StringUtils.left(field.note(), LONGEST_TEXT);
    String unit = stated.unit();
    if (field.choices().isEmpty() && (unit.isEmpty() || units.isPeriod(unit))) {
      unit = StringUtils.defaultIfEmpty(units.inNote(note), unit);
    }
    Reading label = lexicon.read(stated.rest());
    Reading name = lexicon.read(field.name());
    CdashNames.Name standard = cdash.parse(field.name());
    return new Question(
        field,
        label,
        name,
        new Answer(field, label, lexicon.read(note), terms, units),
        setting.with(name, standard == null ? "" : standard.domain()),
        unit,
        form);
  }

  private static String clean(String text) {
    String unpiped = PIPING.matcher(StringUtils.left(text, LONGEST_TEXT)).replaceAll(" ");
    return NUMBERING.matcher(unpiped).replaceFirst("").strip();
  }
}
