package org.dm1bridge.cdisc.internal.draft;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.jspecify.annotations.Nullable;

/** Reads the code that a field's name or annotation gives it, as RareLink's fields have. */
final class CodeRecogniser implements Recogniser {
  private static final List<String> DETAILS =
      List.of("sponsor", "method", "timepoint", "laterality", "technique", "detail");
  private static final Pattern ANNOTATION =
      Pattern.compile("Variable:\\s*+(\\w++) ?: ?([\\w-]++)(?! -)");
  private static final Pattern NAME =
      Pattern.compile("([a-z]++)_([a-z]?\\d++(?:_\\d(?!\\d))?)(?:_.*)?");

  private final CodeSystems systems;
  private final Map<String, Rule> listed = new HashMap<>();
  private final Map<String, Topic> tests = new HashMap<>();

  CodeRecogniser(Terminology terminology) {
    systems = terminology.systems();
    for (Rule rule : Rule.of(terminology.files(), "codes")) {
      listed.putIfAbsent(rule.row.get("system") + "#" + rule.row.get("code"), rule);
    }
    for (TableRow row : terminology.files().rows("cdisc/lookup/tests.csv")) {
      if (!row.get("testcd").isEmpty() && row.get("within").isEmpty()) {
        String code = row.get("system") + "#" + row.get("code");
        // A LOINC code says more than a laboratory test's code does: specimen and method.
        // So does one with a side, a time point or the like.
        boolean specific =
            row.get("domain").equals("LB")
                || DETAILS.stream().anyMatch(header -> !row.get(header).isEmpty());
        tests.putIfAbsent(code, new Topic(row.get("domain"), specific ? code : row.get("testcd")));
      }
    }
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    Matcher annotated = ANNOTATION.matcher(question.field.annotation());
    Matcher named = NAME.matcher(question.field.name());
    boolean inAnnotation = annotated.find();
    String code = inAnnotation ? codeOf(annotated) : named.matches() ? codeOf(named) : null;
    if (code == null) {
      return null;
    }
    String why = "The " + (inAnnotation ? "annotation" : "name") + " has the code " + code + ".";
    Rule rule = listed.get(code);
    if (rule != null && question.answer.isAny(DraftTables.words(rule.row, "answer"))) {
      return Proposal.of(rule.targets("target"), "").withList(rule.row.get("list")).declared(why);
    }
    Topic test = tests.get(code);
    if (test == null && code.startsWith("loinc#") && question.answer.is("number")) {
      test = question.isIn("LB") ? new Topic("LB", code) : null;
    }
    boolean companion = question.label.has("unit") || question.answer.is("when");
    return test == null || companion
        ? null
        : Proposal.of(test.variable("--ORRES"), "").declared(why);
  }

  private @Nullable String codeOf(Matcher found) {
    String prefix = found.group(1).toLowerCase(Locale.ROOT);
    for (CodeSystems.Entry system : systems.all()) {
      String code = system.prefixes().contains(prefix) ? system.decode(found.group(2)) : null;
      if (code != null) {
        return system.name() + "#" + code;
      }
    }
    return null;
  }
}
