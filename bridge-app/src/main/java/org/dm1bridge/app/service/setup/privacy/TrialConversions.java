package org.dm1bridge.app.service.setup.privacy;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.file.PathUtils;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.convert.ProjectUploads;
import org.dm1bridge.app.service.convert.Task;
import org.dm1bridge.app.service.project.ProjectFiles;
import org.dm1bridge.app.service.project.StudyYaml;
import org.dm1bridge.app.service.setup.Workbench;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.account.Totals;
import org.jspecify.annotations.Nullable;

/**
 * Converts a small export for the study itself and throws the output away, to count what the rules
 * do with it. Whether a mapped text is free text depends on its values, so only this can tell.
 */
record TrialConversions(Workbench workbench, ProjectUploads uploads) {
  /** A larger export would keep the page waiting. */
  private static final long MOST_BYTES = 500_000;

  /**
   * What a conversion counted.
   *
   * @param texts how many free texts each field holds
   * @param terms the fields whose texts leave as terms
   */
  record Result(Totals.Subjects subjects, Map<String, Long> texts, Set<String> terms) {}

  /** The counts, or null if the export is too large or cannot be converted as it is. */
  @Nullable Result of(ProjectFiles files, Task export) throws IOException {
    if (PathUtils.sizeOfDirectory(uploads.folder(export)) > MOST_BYTES) {
      return null;
    }
    Totals totals;
    try {
      totals =
          workbench.with(
              StudyYaml.of(files).with("freeText", "keep").with("cohort", null).in(files),
              export,
              (options, spare) -> Pipeline.convert(options.to("fhir").out(spare.resolve("fhir"))));
    } catch (BridgeException e) {
      // The real conversion will say why.
      return null;
    }
    Result result = new Result(totals.subjects(), new HashMap<>(), new HashSet<>());
    totals
        .freeText()
        .forEach(
            (text, count) -> {
              String field = StringUtils.substringBefore(text.field(), "___");
              if (text.term()) {
                result.terms().add(field);
              } else {
                result.texts().merge(field, count, Long::sum);
              }
            });
    return result;
  }
}
