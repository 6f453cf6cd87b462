package org.dm1bridge.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.redcap.internal.output.DictionaryCsv;
import org.dm1bridge.redcap.internal.output.RareLinkAnnotations;
import org.dm1bridge.redcap.internal.project.FormTables;
import org.dm1bridge.redcap.internal.project.Project;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bridge dictionary}. */
@Command(
    name = "dictionary",
    description = "Write the RareLink + DM1 data dictionary, ready to upload to REDCap.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class DictionaryCommand extends BridgeCommand.Subcommand {

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      order = 1,
      description = "The CSV file to write.")
  private Path out;

  @Option(
      names = "--mappings",
      paramLabel = "DIR",
      order = 2,
      description = "Your own mapping tables, whose forms and fields are added.")
  private @Nullable Path mappings;

  @Override
  public Integer call() throws IOException {
    Terminology terminology = new Terminology(new MappingFiles(mappings));
    FormTables tables = new FormTables(terminology);
    Project project = RareLinkAnnotations.annotated(tables, terminology);
    StringBuilder text = new StringBuilder();
    DictionaryCsv.write(project, text);
    if (!NewFile.write(out, text.toString())) {
      throw new BridgeException(
          out + " is there already. Remove it, or name another file with --out.");
    }
    PrintWriter console = stdout();
    console.println(
        "Wrote "
            + project.fields().size()
            + " fields in "
            + project.forms().size()
            + " forms to "
            + out
            + ".");
    console.println(
        "Upload it in REDCap under Project Setup, Data Dictionary. Then enable these as repeating instruments:");
    project.forms().stream().filter(tables::repeats).forEach(form -> console.println("  " + form));
    return BridgeCommand.DONE;
  }
}
