package org.dm1bridge.app.service.preview;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.MappingFiles;

/** The files of a result that can be shown as tables. */
public final class ResultSheets {
  private final String target;
  private final MappingFiles mappings;
  private final Map<String, InputFile> files = new TreeMap<>();

  public ResultSheets(Path folder, String target, String format, MappingFiles mappings)
      throws IOException {
    this.target = target;
    this.mappings = mappings;
    List<String> endings =
        switch (target) {
          case "sdtm" -> List.of(format);
          case "cdash", "redcap" -> List.of("csv");
          case "fhir" -> List.of("ndjson");
          default -> List.of();
        };
    try (Stream<Path> all = Files.list(folder)) {
      for (Path file : all.toList()) {
        String name = String.valueOf(file.getFileName());
        if (FilenameUtils.isExtension(name, endings) && !name.equals(FieldMapFile.NAME)) {
          String base = FilenameUtils.getBaseName(name);
          files.put(
              isCdisc() ? base.toUpperCase(Locale.ROOT) : base, new InputFile(name, file, UTF_8));
        }
      }
    }
  }

  private boolean isCdisc() {
    return target.equals("sdtm") || target.equals("cdash");
  }

  /** Their names, with the one that lists the subjects first, and supplemental qualifiers last. */
  public List<String> names() {
    return files.keySet().stream()
        .sorted(
            Comparator.comparing(
                    (String name) -> !List.of("DM", "Patient", "records").contains(name))
                .thenComparing(name -> name.startsWith("SUPP") || name.startsWith("SQ")))
        .toList();
  }

  public Sheet open(String name) throws IOException {
    InputFile file = files.get(name);
    if (file == null) {
      throw Refusal.notFound("The result has no such dataset.");
    }
    return isCdisc()
        ? new CdiscSheet(file, this)
        : target.equals("fhir") ? new FhirSheet(file) : new RedcapSheet(file, mappings);
  }
}
