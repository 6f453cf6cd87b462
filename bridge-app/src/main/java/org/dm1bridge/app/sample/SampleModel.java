package org.dm1bridge.app.sample;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;

/** The clinical content of the sample: the tables of mappings/sample. */
record SampleModel(
    Map<String, String> settings,
    List<TableRow> visits,
    List<Measure> measures,
    List<TableRow> episodes) {
  /** A row of measures.csv. */
  record Measure(
      String name,
      List<String> visits,
      double mild,
      double severe,
      double female,
      double between,
      double within,
      double perYear,
      double min,
      double max,
      int decimals) {
    static Measure of(TableRow row) {
      return new Measure(
          row.get("name"),
          List.of(row.get("visits").split(" ", -1)),
          number(row, "mild"),
          number(row, "severe"),
          number(row, "female"),
          number(row, "between"),
          number(row, "within"),
          number(row, "per_year"),
          number(row, "min"),
          number(row, "max"),
          (int) number(row, "decimals"));
    }

    /** A subject's own level at enrolment. */
    double level(double severity, boolean isFemale, Random random) {
      return (mild + (severe - mild) * severity) * (isFemale ? female : 1)
          + between * random.nextGaussian();
    }

    /** A reading of that level, years later. */
    String reading(double level, double years, Random random) {
      double value =
          Math.max(min, Math.min(max, level + perYear * years + within * random.nextGaussian()));
      return BigDecimal.valueOf(Math.round(value * StrictMath.pow(10, decimals)), decimals)
          .toPlainString();
    }
  }

  static SampleModel read(MappingFiles files) {
    return new SampleModel(
        files.rows("sample/model.csv").stream()
            .collect(Collectors.toMap(row -> row.get("name"), row -> row.get("value"))),
        files.rows("sample/visits.csv"),
        files.rows("sample/measures.csv").stream().map(Measure::of).toList(),
        files.rows("sample/episodes.csv"));
  }

  static double number(TableRow row, String header) {
    return Double.parseDouble(row.get(header));
  }

  String text(String name) {
    return Objects.requireNonNull(settings.get(name), name);
  }

  double figure(String name) {
    return Double.parseDouble(text(name));
  }
}
