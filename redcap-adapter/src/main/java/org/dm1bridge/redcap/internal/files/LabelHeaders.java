package org.dm1bridge.redcap.internal.files;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;
import org.dm1bridge.redcap.internal.project.FieldKind;
import org.dm1bridge.redcap.internal.project.Project;
import org.dm1bridge.redcap.internal.spelling.ChoiceLabels;
import org.jspecify.annotations.Nullable;

/** Finds the raw column under each header of a label export. Labels repeat, so order decides. */
final class LabelHeaders {
  private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final Map<String, String> KEY_COLUMNS =
      Map.of(
          "eventname", ExportColumn.EVENT,
          "repeatinstrument", ExportColumn.INSTRUMENT,
          "repeatinstance", ExportColumn.INSTANCE,
          "dataaccessgroup", ExportColumn.GROUP,
          "surveyidentifier", ExportColumn.SURVEY_IDENTIFIER);
  private static final Finding LABEL_DIFFERS =
      Finding.warning(
          "label-differs",
          "This header is not the dictionary's label for the field in its place. The column was read as that field; check that it is.");
  private static final String ADVICE =
      " Export the raw data instead, or give the dictionary that was current at the export.";

  private final List<ExportColumn> columns = new ArrayList<>();
  private final Map<String, NavigableSet<Integer>> places = new HashMap<>();

  LabelHeaders(Project project) {
    add(
        new ExportColumn(project.idField().name(), ExportColumn.Role.VALUE, project.idField(), ""),
        project.idField().get(FieldAttribute.LABEL));
    Map<String, List<ExportColumn>> byField =
        project.columns().stream().collect(Collectors.groupingBy(column -> column.field().name()));
    for (String form : project.forms()) {
      add(project.column(form + ExportColumn.TIMESTAMP_SUFFIX), "Survey Timestamp");
      for (Field field : project.fieldsOf(form)) {
        String label = field.get(FieldAttribute.LABEL);
        for (ExportColumn column : byField.getOrDefault(field.name(), List.of())) {
          boolean isBox = column.role() == ExportColumn.Role.CHECKBOX;
          add(column, isBox ? ofChoice(label, field.choices().get(column.code())) : label);
        }
        if (field.kind() == FieldKind.CHECKBOX) {
          Maps.filterKeys(
                  project.layout().missingDataCodes(), code -> !field.choices().containsKey(code))
              .forEach(
                  (code, meaning) ->
                      add(project.column(field.checkboxColumn(code)), ofChoice(label, meaning)));
        }
      }
      add(project.column(form + ExportColumn.STATUS_SUFFIX), "Complete?");
    }
  }

  private static String ofChoice(String label, @Nullable String choice) {
    return label + " (choice=" + choice + ")";
  }

  private void add(@Nullable ExportColumn column, String label) {
    if (column != null) {
      places.computeIfAbsent(letters(label), key -> new TreeSet<>()).add(columns.size());
      columns.add(column);
    }
  }

  /** A label's letters and digits, which are what an export leaves alone. */
  static String letters(String label) {
    return NOT_A_LETTER.matcher(ChoiceLabels.plain(label)).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** How many of the headers are labels of this project. */
  long known(List<String> header) {
    return header.stream()
        .map(LabelHeaders::letters)
        .filter(label -> places.containsKey(label) || KEY_COLUMNS.containsKey(label))
        .count();
  }

  /** The raw names, in the header's order. */
  List<String> names(InputFile file, List<String> header) {
    List<String> names = new ArrayList<>();
    List<Integer> own = new ArrayList<>();
    for (int i = 0; i < header.size(); i++) {
      String label = letters(header.get(i));
      // A field may be labelled "Event name" too, but REDCap's own columns follow the record id.
      boolean system =
          KEY_COLUMNS.containsKey(label)
              && !names.contains(KEY_COLUMNS.get(label))
              && (own.size() <= 1 || !places.containsKey(label));
      names.add(system ? KEY_COLUMNS.get(label) : "");
      if (!system) {
        own.add(i);
      }
    }
    List<Integer> found = place(file, own.stream().map(header::get).toList());
    for (int i = 0; i < own.size(); i++) {
      names.set(own.get(i), columns.get(found.get(i)).name());
    }
    return names;
  }

  private List<Integer> place(InputFile file, List<String> header) {
    List<NavigableSet<Integer>> candidates = new ArrayList<>();
    for (String label : header) {
      candidates.add(
          new TreeSet<>(places.getOrDefault(letters(label), Collections.emptyNavigableSet())));
    }
    int unknown = candidates.indexOf(Collections.<Integer>emptyNavigableSet());
    if (unknown >= 0) {
      return byPosition(file, header, candidates, unknown);
    }
    if (narrowByOrder(candidates)) {
      narrowByForm(candidates);
    }
    Set<Integer> taken = new LinkedHashSet<>();
    for (int i = 0; i < header.size(); i++) {
      if (candidates.get(i).size() != 1 || !taken.add(candidates.get(i).first())) {
        throw file.unreadable(
            "the header \""
                + header.get(i)
                + "\" may be that of several fields, and its place does not settle which."
                + ADVICE);
      }
    }
    return List.copyOf(taken);
  }

  /**
   * A whole export, of which a few labels have been reworded since, still has every field in its
   * place.
   */
  private List<Integer> byPosition(
      InputFile file, List<String> header, List<NavigableSet<Integer>> candidates, int unknown) {
    List<Integer> plain =
        IntStream.range(0, columns.size())
            .filter(i -> columns.get(i).role() != ExportColumn.Role.TIMESTAMP)
            .boxed()
            .toList();
    boolean inPlace =
        plain.size() == header.size()
            && IntStream.range(0, header.size())
                .allMatch(
                    i -> candidates.get(i).isEmpty() || candidates.get(i).contains(plain.get(i)))
            && candidates.stream().filter(Set::isEmpty).count() * 4 <= header.size();
    if (!inPlace) {
      throw file.unreadable(
          "the header \""
              + header.get(unknown)
              + "\" is the label of no field in the dictionary."
              + ADVICE);
    }
    for (int i = 0; i < header.size(); i++) {
      if (candidates.get(i).isEmpty()) {
        file.note(LABEL_DIFFERS.in(columns.get(plain.get(i)).name()).quoting(header.get(i)), 0);
      }
    }
    return plain;
  }

  /** Keeps the places that leave the headers in the dictionary's order, if they can be in it. */
  private static boolean narrowByOrder(List<NavigableSet<Integer>> candidates) {
    int[] earliest = new int[candidates.size()];
    Integer at = -1;
    for (int i = 0; i < earliest.length; i++) {
      at = candidates.get(i).higher(at);
      if (at == null) {
        return false;
      }
      earliest[i] = at;
    }
    int latest = Integer.MAX_VALUE;
    for (int i = earliest.length - 1; i >= 0; i--) {
      candidates.set(i, candidates.get(i).subSet(earliest[i], true, latest, false));
      latest = candidates.get(i).last();
    }
    return true;
  }

  /** Where forms were left out, a header belongs with its neighbour: only a status ends a form. */
  private void narrowByForm(List<NavigableSet<Integer>> candidates) {
    for (int i = 1; i < candidates.size(); i++) {
      if (candidates.get(i - 1).size() == 1
          && candidates.get(i - 1).first() > 0
          && !isStatus(candidates.get(i - 1).first())
          && isStatus(candidates.get(i).first())) {
        keepForm(candidates, i, candidates.get(i - 1).first());
      }
    }
    for (int i = candidates.size() - 2; i > 0; i--) {
      if (candidates.get(i + 1).size() == 1
          && isStatusAhead(candidates, i)
          && !isStatus(candidates.get(i).first())) {
        keepForm(candidates, i, candidates.get(i + 1).first());
      }
    }
  }

  private boolean isStatusAhead(List<NavigableSet<Integer>> candidates, int from) {
    return candidates.subList(from, candidates.size()).stream()
        .anyMatch(places -> isStatus(places.first()));
  }

  private boolean isStatus(int place) {
    return columns.get(place).role() == ExportColumn.Role.STATUS;
  }

  private void keepForm(List<NavigableSet<Integer>> candidates, int header, int neighbour) {
    NavigableSet<Integer> same =
        candidates.get(header).stream()
            .filter(place -> columns.get(place).form().equals(columns.get(neighbour).form()))
            .collect(Collectors.toCollection(TreeSet::new));
    if (!same.isEmpty()) {
      candidates.set(header, same);
    }
  }
}
