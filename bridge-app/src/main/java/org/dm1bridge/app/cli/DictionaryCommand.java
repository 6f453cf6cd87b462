package org.dm1bridge.app.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.redcap.BuiltInDictionary;
import org.dm1bridge.redcap.BuiltInDictionary.Form;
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
    BuiltInDictionary dictionary = new BuiltInDictionary(new MappingFiles(mappings));
    StringBuilder text = new StringBuilder();
    dictionary.writeCsv(text);
    if (!NewFile.write(out, text.toString())) {
      throw new BridgeException(
          "output-refused", out + " is there already. Remove it, or name another file with --out.");
    }
    List<Form> forms = dictionary.forms();
    int fields = forms.stream().mapToInt(form -> form.fields().size()).sum();
    PrintWriter console = stdout();
    console.println("Wrote " + fields + " fields in " + forms.size() + " forms to " + out + ".");
    console.println(
        "Upload it in REDCap under Project Setup, Data Dictionary. Then enable these as repeating instruments:");
    forms.stream().filter(Form::repeats).forEach(form -> console.println("  " + form.name()));
    return BridgeCommand.DONE;
  }
}
