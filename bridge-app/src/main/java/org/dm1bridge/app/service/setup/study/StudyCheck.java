package org.dm1bridge.app.service.setup.study;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.cdisc.SdtmSettings;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.study.StudyFile;
import org.dm1bridge.core.spi.study.VisitSchedule;
import org.dm1bridge.core.spi.terminology.CodeSystems;

/** Reads study files with the engine's reader, and finds all that is wrong with a form. */
record StudyCheck(Path folder, SdtmSettings sdtm, CodeSystems systems) {
  private static final int LONGEST_TEXT = 200;
  private static final Pattern CODE_LIKE = Pattern.compile("[A-Z]{2,5}|-?\\d+");

  /** The settings, without the files that they name. */
  Study read(StudyYaml yaml) throws IOException {
    StudyYaml alone = yaml;
    for (String key : Study.FILE_KEYS) {
      alone = alone.with(key, null);
    }
    return StudyFile.read(
        InputFile.of(Files.writeString(folder.resolve(StudyFile.NAME), alone.text())),
        path -> false);
  }

  StudyForm form(ProjectFiles files) throws IOException {
    StudyYaml yaml = StudyYaml.of(files);
    return StudyForm.of(read(yaml), yaml, sdtm);
  }

  /** A message for each control that is wrong, by its id. */
  Map<String, String> mistakes(StudyForm form, StudyForm before, VisitSchedule schedule)
      throws IOException {
    Map<String, String> mistakes = new LinkedHashMap<>();
    String id = form.get("id");
    if (id.isEmpty() || (form.differs("id", before) && !id.matches("[A-Za-z0-9][\\w.-]{0,39}"))) {
      mistakes.put(
          "id",
          "Give the study an id of up to 40 letters (A to Z), digits, hyphens or dots, without spaces.");
    }
    for (String control : List.of("title", "site")) {
      if (form.differs(control, before) && form.get(control).length() > LONGEST_TEXT) {
        mistakes.put(control, "Shorten the " + control + " to " + LONGEST_TEXT + " characters.");
      }
    }
    boolean ownDate = form.get("referenceDate").equals(StudyForm.OWN_DATE);
    if (ownDate && !isDate(form.get("referenceDay"))) {
      mistakes.put(
          "referenceDay", "Give the reference date as year, month and day, such as 2024-01-15.");
    }
    String start = form.get("SSTDTC");
    if (!start.isEmpty() && !isDate(start) && !isDate(start + "-01") && !isDate(start + "-01-01")) {
      mistakes.put("SSTDTC", "Give the start date as year, month and day, such as 2024-01-15.");
    }
    for (int row = 0; row < form.visits().size(); row++) {
      checkVisit(form, row, mistakes);
    }
    boolean rowsFit = mistakes.keySet().stream().noneMatch(key -> key.contains("-"));
    for (String list : PairRow.LISTS) {
      List<PairRow> rows = form.rows(list);
      List<PairRow> saved = before.rows(list);
      for (int row = 0; row < rows.size(); row++) {
        if (rows.get(row).equals(PairRow.BLANK) || saved.contains(rows.get(row))) {
          continue;
        }
        if (list.equals(PairRow.MISSING)) {
          checkMissingCode(rows, row, mistakes);
        } else {
          checkCondition(rows.get(row), row, mistakes);
        }
      }
    }
    for (String control : form.controls()) {
      if (mistakes.keySet().stream().noneMatch(key -> key.startsWith(control + "-"))
          && (control.equals(StudyForm.VISITS) || !form.get(control).isEmpty())
          && !control.equals(ownDate ? "referenceDate" : "referenceDay")
          && (rowsFit || !control.equals(StudyForm.VISITS))) {
        try {
          read(form.write(control, new StudyYaml(""), schedule));
        } catch (BridgeException e) {
          mistakes.putIfAbsent(control, plain(e, control));
        }
      }
    }
    return mistakes;
  }

  private static void checkMissingCode(List<PairRow> rows, int row, Map<String, String> mistakes) {
    String code = rows.get(row).code();
    String meaning = rows.get(row).about();
    String id = PairRow.MISSING + "-code-" + row;
    if (code.isEmpty()) {
      mistakes.put(id, "Give the code that has this meaning, or clear the row.");
    } else if (StringUtils.containsAny(code, ",;| ") || code.length() > LONGEST_TEXT) {
      mistakes.put(
          id, "Give one code, without commas or spaces. Each further code takes a row of its own.");
    } else if (rows.stream().filter(other -> other.code().equals(code)).count() > 1) {
      mistakes.put(id, "This code is in another row too. Clear one of them.");
    }
    String[] words = StringUtils.split(meaning, ",; ");
    if (meaning.contains("|")
        || meaning.length() > LONGEST_TEXT
        || (StringUtils.containsAny(meaning, ",;")
            && Stream.of(words).allMatch(CODE_LIKE.asMatchPredicate()))) {
      mistakes.put(
          PairRow.MISSING + "-about-" + row,
          "Say in a few words what this one code means. Each further code takes a row of its own.");
    }
  }

  private void checkCondition(PairRow condition, int row, Map<String, String> mistakes) {
    String code = condition.code();
    String id = PairRow.CONDITIONS + "-code-" + row;
    if (code.isEmpty() || (code.matches("[^| ]+:[^| ]+\\|[^|]+") && condition.about().isEmpty())) {
      // The row is cleared, or has the address of a system that the list lacks.
      return;
    }
    String url = systems.url(condition.about());
    CodeSystems.Entry system = systems.withUrl(url);
    if (url == null) {
      mistakes.put(
          PairRow.CONDITIONS + "-about-" + row, "Choose the system that this code is from.");
    } else if (StringUtils.containsAny(code, ",;| ")) {
      mistakes.put(
          id, "Give one code, without commas or spaces. Each further code takes a row of its own.");
    } else if (system != null && system.decode(code) == null) {
      mistakes.put(
          id,
          "This is not written like a code of "
              + system.title()
              + ". Check the code and the system.");
    }
  }

  private void checkVisit(StudyForm form, int row, Map<String, String> mistakes)
      throws IOException {
    StudyForm.Visit visit = form.visits().get(row);
    if (!visit.position().matches("(\\d{1,4}(\\.\\d{1,4})?)?")) {
      mistakes.put("position-" + row, "Give the visit's place as a number, such as 2.");
    }
    if (visit.name().length() > LONGEST_TEXT) {
      mistakes.put("name-" + row, "Shorten the name to " + LONGEST_TEXT + " characters.");
    }
    if (visit.event().equals(form.get("baselineVisit")) && visit.unscheduled()) {
      mistakes.put("baselineVisit", "An unscheduled visit cannot be the baseline. Choose another.");
    }
    if (!visit.day().isEmpty()) {
      try {
        read(
            new StudyYaml("")
                .with(
                    StudyForm.VISITS,
                    List.of(
                        Map.of(
                            "event",
                            "any",
                            "day",
                            visit.day(),
                            "unscheduled",
                            visit.unscheduled()))));
      } catch (BridgeException e) {
        mistakes.put("day-" + row, plain(e, "day"));
      }
    }
  }

  /** The reader's message, without the file and the key, which the page does not show. */
  private static String plain(BridgeException e, String key) {
    String message = String.valueOf(e.getMessage()).replaceFirst("^.*?study\\.yaml(:\\d+)?:? ", "");
    return StringUtils.capitalize(
        message.startsWith(key + " ") ? "This" + message.substring(key.length()) : message);
  }

  private static boolean isDate(String text) {
    try {
      return LocalDate.parse(text).getYear() >= 1000 && text.length() == 10;
    } catch (DateTimeException e) {
      return false;
    }
  }
}
