package org.dm1bridge.app.service.setup;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.InputInventory;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey;
import org.dm1bridge.core.spi.fieldmap.PrivacySurvey.ConsentEntry;
import org.dm1bridge.core.spi.fieldmap.ProjectDefinition;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;

/** Finds where an export's columns and its project's dictionary do not meet. */
final class ColumnGaps {
  private static final int MOST_NAMED = 20;
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private ColumnGaps() {}

  /** A sentence for the columns that the dictionary lacks, and one for missing consent fields. */
  static List<String> of(Workbench workbench, ProjectFiles files, Task export) throws IOException {
    try {
      ProjectDefinition both =
          workbench.with(
              files,
              export,
              (options, spare) ->
                  InputInventory.of(options, files.tables(), ProjectFiles.MOST_CHARACTERS)
                      .redcap());
      Set<String> columns = both.records().columns();
      if (columns.isEmpty()) {
        return List.of();
      }
      List<String> gaps = new ArrayList<>();
      List<String> unknown =
          columns.stream().filter(name -> !both.headers().contains(name)).sorted().toList();
      if (both.records().undescribed() > 0 && !unknown.isEmpty()) {
        gaps.add(
            "The project's dictionary lacks %s of these records: %s. Without it, identifiers and refusals among them may go unnoticed."
                .formatted(
                    Plural.counted(unknown.size(), "column"), Names.someOf(unknown, MOST_NAMED)));
      }
      List<String> absent = absentConsent(workbench.survey(files, null).privacy(), columns);
      if (!absent.isEmpty()) {
        gaps.add(
            "These records lack %s, from which the project reads consent or its end. Subjects may be left out, or a refusal go unheeded."
                .formatted(Names.someOf(absent, MOST_NAMED)));
      }
      return gaps;
    } catch (BridgeException e) {
      // Files that cannot be read cannot be converted either, and the conversion says why.
      return List.of();
    }
  }

  /** An export heads a column with its field's name, or with its label. */
  private static List<String> absentConsent(PrivacySurvey survey, Set<String> columns) {
    Set<String> headers = columns.stream().map(ColumnGaps::letters).collect(Collectors.toSet());
    Set<String> counted =
        survey.consent().stream()
            .filter(ConsentEntry::counts)
            .map(ConsentEntry::name)
            .collect(Collectors.toSet());
    return survey.fields().stream()
        .filter(field -> counted.contains(field.name()) && !columns.contains(field.name()))
        .filter(field -> !headers.contains(letters(field.label())))
        .map(PrivacySurvey.Entry::name)
        .toList();
  }

  private static String letters(String header) {
    return PUNCTUATION.matcher(header.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
