package org.dm1bridge.app.service.setup.map;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.Severity;
import org.dm1bridge.core.spi.fieldmap.FieldMapFile;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Names;

/** What a row of the map still lacks, in the words of the Map page. */
final class RowGaps {
  private static final int MOST_WARNINGS = 3;
  private static final Set<String> SAID_OTHERWISE = Set.of("mapped-field-withheld");

  private final SdtmTargets names;

  /** The form, domain and topic of each field that gives a result's unit. */
  private final Set<List<String>> unitFields = new HashSet<>();

  RowGaps(MapState state, SdtmTargets names) {
    this.names = names;
    for (MapEntry entry : state.listed("")) {
      for (Variable target : entry.variables()) {
        if (target.name().endsWith("ORRESU")) {
          unitFields.add(List.of(entry.field().form(), target.domain(), target.topic()));
        }
      }
    }
  }

  /** Whether it is a proposal that may be accepted among many, without a look of its own. */
  boolean isComplete(MapEntry entry) {
    return entry.isProposed() && of(entry).isEmpty();
  }

  /** A sentence for each thing that the row lacks, and for each of the engine's warnings. */
  List<String> of(MapEntry entry) {
    List<String> gaps = new ArrayList<>();
    for (Variable target :
        entry.placed() || entry.isKeptBack() ? List.<Variable>of() : entry.variables()) {
      if (lacksUnit(entry, target)) {
        gaps.add("It has no unit. Give it one, such as " + names.units(target).get(0) + ".");
      }
      List<String> unmatched = entry.isProposed() ? unmatched(entry, target) : List.of();
      if (!unmatched.isEmpty()) {
        gaps.add(
            "No standard term for the %s is matched to %s. Match one, or accept the label as it is."
                .formatted(names.nameOf(target), Names.someOf(unmatched, 4)));
      }
    }
    entry.warnings().stream()
        .filter(warning -> warning.severity() != Severity.INFO)
        .filter(warning -> !SAID_OTHERWISE.contains(warning.code()))
        .limit(MOST_WARNINGS)
        .forEach(warning -> gaps.add(inWords(warning, entry)));
    return gaps;
  }

  private boolean lacksUnit(MapEntry entry, Variable target) {
    String form = entry.field().form();
    return target.name().endsWith("ORRES")
        && entry.cell(MapEntry.UNIT).isEmpty()
        && entry.choices().isEmpty()
        && !names.units(target).isEmpty()
        && !unitFields.contains(List.of(form, target.domain(), target.topic()))
        && !unitFields.contains(List.of(form, target.domain(), ""))
        && RowDraft.pairs(entry.cell(FieldMapFile.FIXED)).keySet().stream()
            .noneMatch((target.name() + "U")::equalsIgnoreCase);
  }

  /** The labels that would leave in place of a standard term. The engine does not warn of these. */
  private List<String> unmatched(MapEntry entry, Variable target) {
    Map<String, String> terms = RowDraft.pairs(entry.cell(MapEntry.CHOICES));
    return entry.field().choices().entrySet().stream()
        .filter(choice -> entry.box().isEmpty() && !terms.containsKey(choice.getKey()))
        .map(Map.Entry::getValue)
        .filter(label -> names.isOutsideTerms(target, label))
        .map(label -> "“" + StringUtils.abbreviate(label, 40) + "”")
        .toList();
  }

  /** A finding's message with its variable in words, for a reader who is on the map already. */
  String messageOf(Finding finding, MapEntry entry) {
    String message =
        finding
            .message()
            .replace("In the field map, give", "Give")
            .replace("The field map gives", "This row gives")
            .replace("the field's entry in the field map", "this row")
            .replace(" in the field map", "");
    for (Variable target : entry.variables()) {
      if (message.startsWith(target.name() + " ")) {
        message = "The " + names.nameOf(target) + message.substring(target.name().length());
      }
    }
    return message;
  }

  private String inWords(Finding finding, MapEntry entry) {
    String value = finding.value();
    if (value != null && finding.code().equals("choice-without-term")) {
      value = StringUtils.substringAfter(value, ", ");
    }
    return (StringUtils.isEmpty(value) ? "" : "“" + value + "”: ") + messageOf(finding, entry);
  }
}
