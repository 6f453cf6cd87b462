package org.dm1bridge.redcap.conversion;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.dm1bridge.core.Bridge;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.table.Tables;
import org.dm1bridge.redcap.internal.files.DictionaryFile;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.ProjectSetup;
import org.dm1bridge.testing.Needs;
import org.dm1bridge.testing.Output;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's dictionaries, with their Identifier? flags taken off. */
class LabelledDictionariesTest {
  @TempDir Path temp;

  @ParameterizedTest(name = "with values: {0}")
  @ValueSource(booleans = {false, true})
  void everyIdentifierIsWithheldAndNothingClinicalIs(boolean withValues) throws IOException {
    int identifiers = 0;
    for (String name :
        List.of(
            "ibd-3tr",
            "isaric-covid",
            "mesulam-registry",
            "nse-rare-diseases",
            "uf-adverse-events")) {
      Path source = Needs.shared("data/dictionaries/" + name);
      Map<String, String> targets = new HashMap<>();
      for (TableRow row : Tables.read(InputFile.of(source.resolve("labels.csv")))) {
        targets.put(row.get("field"), row.get("target"));
      }
      Path in = Files.createDirectory(temp.resolve(name));
      write(
          DictionaryFile.read(InputFile.of(source.resolve("dictionary.csv")), new ProjectSetup())
              .fields(),
          targets,
          withValues,
          in);
      Path out = temp.resolve(name + "-out");
      Bridge.convert(Conversions.of("fhir", out, in));
      JsonNode withheld = new Output(out).report().path("identifiers");
      for (Map.Entry<String, String> field : targets.entrySet()) {
        if (field.getKey().equals("date_of_birth_sp")) {
          identifiers++;
          assertThat(String.join("", new Output(out).data().values())).doesNotContain("1950-04-17");
        } else if (field.getValue().equals("identifier")) {
          identifiers++;
          assertThat(withheld.has(field.getKey())).as(field.getKey()).isTrue();
        } else if (field.getValue().contains(".")) {
          assertThat(withheld.has(field.getKey())).as(field.getKey()).isFalse();
        }
      }
    }
    assertThat(identifiers).isEqualTo(23);
  }

  private static void write(
      List<Field> fields, Map<String, String> targets, boolean withValues, Path in)
      throws IOException {
    List<String> dictionary = new ArrayList<>();
    List<FieldAttribute> parts = List.of(FieldAttribute.values());
    dictionary.add(line(parts.stream().map(FieldAttribute::header).toList()));
    Map<String, String> record = new LinkedHashMap<>();
    for (Field field : fields) {
      dictionary.add(
          line(parts.stream().map(field.with(FieldAttribute.IDENTIFIER, "")::get).toList()));
      boolean identifier = "identifier".equals(targets.get(field.name()));
      String value =
          switch (field.kind()) {
            case TEXT -> identifier ? "Quenby" : "Mexiletine";
            case INTEGER, NUMBER, CALC -> identifier ? "7700900123" : "12";
            case DATE -> identifier ? "1950-04-17" : "2024-03-14";
            default -> null;
          };
      if (value != null) {
        record.put(field.name(), record.isEmpty() ? "1" : withValues ? value : "");
      }
    }
    Files.write(in.resolve("dictionary.csv"), dictionary);
    Files.write(
        in.resolve("data.csv"),
        List.of(line(List.copyOf(record.keySet())), line(List.copyOf(record.values()))));
  }

  private static String line(List<String> cells) {
    return cells.stream()
        .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(","));
  }
}
