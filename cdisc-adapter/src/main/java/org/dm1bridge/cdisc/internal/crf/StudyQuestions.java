package org.dm1bridge.cdisc.internal.crf;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Entry;
import org.dm1bridge.cdisc.internal.crf.CrfForm.Question;
import org.dm1bridge.cdisc.internal.crosswalk.Destination;
import org.dm1bridge.cdisc.internal.crosswalk.StudyForm;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeVisitor;

/** Words the fields of a REDCap form as the questions of a blank CRF. */
final class StudyQuestions {
  private static final int LONGEST_CODE = 4;
  private static final Pattern TAG = Pattern.compile("</?[a-zA-Z][^<>]*>");
  private static final Pattern ENTITY = Pattern.compile("&#?\\w{2,8};");

  /** A less-than sign that starts no tag, as in "a<b". */
  private static final Pattern STRAY_SIGN = Pattern.compile("<(?![/!]?[a-zA-Z-][^<>]*>)");

  private StudyQuestions() {}

  static List<Question> of(StudyForm form, Map<String, List<Destination>> destinations) {
    return form.fields().stream()
        .map(field -> question(field, destinations.getOrDefault(field.name(), List.of())))
        .toList();
  }

  private static Question question(StudyForm.Field field, List<Destination> destinations) {
    String type = field.get("type");
    List<String> choices = choices(field);
    Entry entry =
        switch (type) {
          case "descriptive" -> Entry.NONE;
          case "notes" -> Entry.PARAGRAPH;
          case "checkbox" -> choices.isEmpty() ? Entry.LINE : Entry.MANY_CHOICES;
          default -> choices.isEmpty() ? Entry.LINE : Entry.ONE_CHOICE;
        };
    String number = field.get("number");
    return new Question(
        field.name(),
        field.isStatus() ? "Form Status" : plain(field.get("section")),
        (number.isEmpty() ? "" : number + " ") + plain(field.label()),
        remarks(field),
        entry,
        choices,
        hint(field),
        plain(field.get("note")),
        field.get("matrix"),
        entry == Entry.NONE ? List.of() : Annotator.annotate(destinations));
  }

  /** Each label, with its code if all are short, since branching and scores refer to it. */
  private static List<String> choices(StudyForm.Field field) {
    List<String> choices = new ArrayList<>();
    boolean brief =
        field.choices().keySet().stream().allMatch(code -> code.length() <= LONGEST_CODE);
    field
        .choices()
        .forEach(
            (code, label) -> {
              String words = plain(label).replace('\n', ' ');
              boolean coded = brief && !words.equals(code);
              choices.add(words.isEmpty() ? code : coded ? words + " (" + code + ")" : words);
            });
    return switch (field.get("type")) {
      case "yesno" -> List.of("Yes (1)", "No (0)");
      case "truefalse" -> List.of("True (1)", "False (0)");
      default -> choices;
    };
  }

  private static List<String> remarks(StudyForm.Field field) {
    List<String> remarks = new ArrayList<>();
    if (!field.get("type").equals("descriptive")) {
      boolean required =
          StringUtils.startsWithAny(field.get("required").toLowerCase(Locale.ROOT), "y", "1", "t");
      remarks.add("[" + field.name() + "]" + (required ? " required" : ""));
    }
    if (!field.get("branching").isEmpty()) {
      remarks.add("Only if " + StringUtils.normalizeSpace(field.get("branching")));
    }
    if (field.get("type").equals("calc")) {
      remarks.add("= " + StringUtils.normalizeSpace(field.get("choices")));
    }
    if (field.get("type").equals("slider") && !field.get("choices").isEmpty()) {
      remarks.add("Scale: " + plain(field.get("choices")));
    }
    return remarks;
  }

  /** What may be entered in a blank: its format and its limits. */
  private static String hint(StudyForm.Field field) {
    String validation = field.get("validation");
    String format =
        switch (field.get("type")) {
          case "calc" -> "calculated";
          case "file" -> validation.isEmpty() ? "file" : validation;
          case "slider" -> "slider";
          case "sql" -> "from a list";
          default -> validation.isEmpty() ? field.get("choices") : format(validation);
        };
    String min = field.get("min");
    String max = field.get("max");
    String limits =
        min.isEmpty()
            ? (max.isEmpty() ? "" : "≤ " + max)
            : (max.isEmpty() ? "≥ " + min : min + " to " + max);
    return format.isEmpty() || limits.isEmpty() ? format + limits : format + ", " + limits;
  }

  private static String format(String validation) {
    if (!validation.startsWith("date")) {
      return validation.equals("time") ? "hh:mm" : validation.replace('_', ' ');
    }
    String day =
        validation.endsWith("dmy")
            ? "DD-MM-YYYY"
            : validation.endsWith("mdy") ? "MM-DD-YYYY" : "YYYY-MM-DD";
    return day
        + (validation.startsWith("datetime") ? " hh:mm" : "")
        + (validation.contains("seconds") ? ":ss" : "");
  }

  /** A label without its HTML, with a line for each paragraph, list item or table row. */
  static String plain(String label) {
    if (!TAG.matcher(label).find() && !ENTITY.matcher(label).find()) {
      return label;
    }
    StringBuilder text = new StringBuilder();
    Jsoup.parseBodyFragment(STRAY_SIGN.matcher(label).replaceAll("&lt;"))
        .body()
        .traverse(
            new NodeVisitor() {
              @Override
              public void head(Node node, int depth) {
                if (node instanceof TextNode words) {
                  text.append(isInTable(node) ? words.text() : words.getWholeText());
                } else if (node instanceof Element element) {
                  text.append(separator(element)).append(element.nameIs("li") ? "• " : "");
                  boolean cell = element.nameIs("td") || element.nameIs("th");
                  text.append(cell && element.previousElementSibling() != null ? "| " : "");
                  text.append(element.nameIs("sup") ? "^" : "");
                }
              }

              @Override
              public void tail(Node node, int depth) {
                text.append(node instanceof Element element ? separator(element) : "");
              }
            });
    return text.toString().strip();
  }

  private static String separator(Element element) {
    if (!element.isBlock() && !element.nameIs("br")) {
      return "";
    }
    return isInTable(element) && !element.nameIs("tr") ? " " : "\n";
  }

  private static boolean isInTable(Node node) {
    return node.parent() instanceof Element parent && parent.closest("table") != null;
  }
}
