package org.dm1bridge.core.spi.fieldmap;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What REDCap's files say of their project, apart from its subjects.
 *
 * @param texts the dictionary and the setup as CSV, by file name. They are written anew from what a
 *     conversion reads, so they hold nothing else of their sources. An empty text says that the
 *     project has no such setup, and an absent one that the files do not tell.
 * @param sources the names of the inputs whose place the texts take
 * @param idField the name of the record id, or "" without a dictionary
 * @param fields the dictionary's other fields
 * @param flagged the fields that the dictionary flags as identifiers
 * @param headers each field's name and label, spelt as in {@link Records#columns}
 */
public record ProjectDefinition(
    Map<String, String> texts,
    Set<String> sources,
    String idField,
    List<FormField> fields,
    Set<String> flagged,
    Set<String> headers,
    Records records) {
  public static final String DICTIONARY = "dictionary.csv";

  /** The names that {@link #texts} may have. */
  public static final List<String> FILES =
      List.of(
          DICTIONARY,
          "events.csv",
          "form-events.csv",
          "instruments.csv",
          "repeats.csv",
          "project-info.csv");

  /** That of files which are not REDCap's. */
  public static final ProjectDefinition NONE =
      new ProjectDefinition(
          Map.of(), Set.of(), "", List.of(), Set.of(), Set.of(), new Records(false, Set.of(), 0));

  /**
   * What the first lines of the exports show. Tables that no format knows count as exports, since
   * only a dictionary can tell that they are.
   *
   * @param columns the fields that they have, where their format names them
   * @param undescribed how many of those neither the dictionary nor a mapping table has
   */
  public record Records(boolean present, Set<String> columns, int undescribed) {}

  public boolean hasDictionary() {
    return !idField.isEmpty();
  }

  /** Whether the records have columns of the project's own, and no dictionary came with them. */
  public boolean lacksDictionary() {
    return !hasDictionary() && records.undescribed() > 0;
  }

  /** Whether nothing of the records can be read without a dictionary. */
  public boolean needsDictionary() {
    return lacksDictionary() && records.undescribed() == records.columns().size();
  }
}
