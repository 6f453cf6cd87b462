package org.dm1bridge.cdisc.internal.dataset;

import java.util.Map;

/**
 * A dataset as it is about to be written.
 *
 * @param lengths the declared length of each text variable, in bytes
 */
public record DatasetLayout(Dataset dataset, DatasetStats survey, Map<String, Integer> lengths) {

  /** The declared length of a text variable, or the longest spelling of a number. */
  public int length(Column column) {
    return lengths.getOrDefault(column.name(), survey.extent(column).length());
  }

  /** The variable's type as define.xml and Dataset-JSON name it, but for their word for text. */
  public String dataType(Column column) {
    if (column.isNumber()) {
      return survey.extent(column).allIntegers() ? "integer" : "float";
    }
    return column.format().equals("datetime") ? "datetime" : "text";
  }

  /** The variable's place among the keys, from 1, or 0 if it is none. */
  public int keySequence(Column column) {
    return dataset.keys().stream().filter(dataset::has).toList().indexOf(column.name()) + 1;
  }

  public String groupOid() {
    return "IG." + dataset.name();
  }

  public String itemOid(Column column) {
    return "IT." + dataset.name() + "." + column.name();
  }
}
