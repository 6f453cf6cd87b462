package org.dm1bridge.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.FieldMapUpdate;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldMapFiles;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Plural;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bridge map}. */
@Command(
    name = "map",
    description =
        "Draft the field map that takes a REDCap project's own fields to their SDTM domains.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class MapCommand extends BridgeCommand.Subcommand {
  @Parameters(
      paramLabel = "INPUT",
      arity = "1..*",
      description =
          "The data dictionary or project XML and, if you have them, the records: files, folders or zips.")
  private List<Path> inputs;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      order = 1,
      description = "The field map, such as fields.csv. One that is there already keeps its edits.")
  private Path out;

  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    if (Files.isDirectory(out)
        || !String.valueOf(out.getFileName()).matches("(?is)(?!.*\\.(xlsx?|gz|zip)$).*")) {
      throw new BridgeException(
          "output-refused",
          out + " cannot be a field map in CSV. Name a file with --out, such as fields.csv.");
    }
    FieldMapUpdate update =
        Files.exists(out) && Files.size(out) > 0 ? new FieldMapUpdate(InputFile.of(out)) : null;
    FieldMap draft =
        Pipeline.draftFieldMap(
            reading.applyTo(Options.of(inputs.toArray(Path[]::new))).environment(environment()));
    PrintWriter console = stdout();
    if (update == null) {
      NewFile.replace(out, FieldMapFile.write(draft));
      long declared = FieldMapFiles.count(draft, Basis.DECLARED);
      long suggested = FieldMapFiles.count(draft, Basis.SUGGESTED);
      console.println(
          "Wrote %s with %s: %d declared, %d suggested, %d blank."
              .formatted(
                  out,
                  Plural.counted(draft.rows().size(), "row"),
                  declared,
                  suggested,
                  draft.rows().size() - declared - suggested));
    } else {
      update.merge(draft);
      if (update.isChanged()) {
        NewFile.replace(out, update.text());
      }
      console.println(
          update.isChanged()
              ? "Updated " + out + ", and kept your edits."
              : "Kept your " + out + ". There is nothing to add.");
      update.news().forEach(console::println);
    }
    console.println(
        "Next, check each suggested row and set its basis to confirmed. A blank target leaves a field an ordinary answer.");
    console.println("Then: bridge convert INPUT --fields " + out + " --to sdtm --out DIR");
    return BridgeCommand.DONE;
  }
}
