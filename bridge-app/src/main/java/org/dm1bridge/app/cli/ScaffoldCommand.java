package org.dm1bridge.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Remedy;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.text.Plural;
import org.dm1bridge.redcap.Scaffold;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bridge scaffold}. */
@Command(name = "scaffold", description = "Write starter mapping tables for any REDCap project.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ScaffoldCommand extends BridgeCommand.Subcommand {

  @Parameters(
      paramLabel = "DICTIONARY",
      description = "The project's data dictionary (CSV, xlsx or JSON), or its project XML.")
  private Path dictionary;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      order = 1,
      description = "The folder for the tables. One that is there already is left as it is.")
  private Path out;

  @Override
  public Integer call() throws IOException {
    InputFile file = InputFile.of(dictionary);
    Scaffold scaffold = new Scaffold(file);
    if (Files.exists(out) && !Files.isDirectory(out)) {
      throw new BridgeException("output-refused", out + " is a file. Name a folder with --out.");
    }
    Scaffold.Draft draft = scaffold.draft();
    Files.createDirectories(out);
    PrintWriter console = stdout();
    file.notes().forEach(note -> console.println(file + ": " + Remedy.adviceOf(note)));
    for (Map.Entry<String, String> table : draft.files().entrySet()) {
      Path path = out.resolve(table.getKey());
      console.println((NewFile.write(path, table.getValue()) ? "Wrote " : "Kept your ") + path);
    }
    console.println(
        draft.files().isEmpty()
            ? "The built-in tables cover this project, so it needs none of its own."
            : draft.mapped()
                + " of "
                + Plural.counted(draft.fields(), "field")
                + (draft.mapped() == 1 ? " has" : " have")
                + " a FHIR element; the others stay answers of their form. Edit the tables, and convert with --mappings "
                + out
                + ".");
    if (!draft.files().isEmpty()) {
      console.println(
          "To take these fields to their SDTM domains without FHIR paths, start with: bridge map "
              + dictionary
              + " --out fields.csv");
    }
    return BridgeCommand.DONE;
  }
}
