package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.IsoDates;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.core.Fate;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.KnownIdentifiers;
import org.dm1bridge.core.spi.privacy.StudyIdentifiers;
import org.dm1bridge.core.spi.privacy.StudyIdentifiers.Setting;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * Finds the texts that name somebody other than their row's subject, and those that were cut into
 * parts. It tells the record, and de-identification withholds them once the consents have been
 * read, since such a text may be a withdrawal. Thread-safe.
 */
final class TextScreener {
  private static final Finding IN_DESIGN =
      Finding.warning(
          "identifier-in-text",
          "This text holds a name, address, number or birth date, so it was withheld. Take that out of it in the source.");

  private final StudyIdentifiers known;
  private final Set<String> excepted;

  /** What fhir/free-text.csv says of each variable. */
  private final Map<String, String> roles = new HashMap<>();

  TextScreener(StudyIdentifiers known, Run run) {
    this.known = known;
    excepted = run.study().notIdentifiers();
    for (TableRow row : run.mappings().rows("fhir/free-text.csv")) {
      for (String name : StringUtils.split(row.get("names"))) {
        roles.putIfAbsent(name, row.get("role"));
      }
    }
  }

  /**
   * Screens the cells of a row.
   *
   * @param ownIds the ids of the row's subject; none if it is about no subject
   */
  void screen(SourceRow row, List<String> ownIds, KnownIdentifiers secrets) {
    for (SourceOverride own : row.cells()) {
      SourceOverride cell =
          row.dataset.isSupplemental()
              ? SourceOverride.of(row.get("QNAM"), own.value(), row.get("QLABEL"))
              : own;
      Setting setting = settingOf(row.dataset, cell.name(), ownIds);
      if (setting == null || isNumberOrDate(row.dataset, cell)) {
        continue;
      }
      // A qualifier's label may say that its number is a subject's.
      boolean labelled =
          (cell.isSupplemental() || row.dataset.isSupplemental())
              && cell.value().indexOf(' ') < 0
              && !cell.label().isEmpty();
      if (known.occurIn(cell.value(), setting, ownIds)
          || ((cell.isSupplemental() || row.dataset.isSupplemental())
              && known.isAnothersId(cell.value(), cell.label(), ownIds))
          || (labelled && known.occurIn(cell.label() + " " + cell.value(), Setting.TERM, ownIds))) {
        secrets.add(cell.value());
      }
    }
  }

  /** Has the parts of a text stay or go together. Call it once the rows have been screened. */
  void screen(ContinuedText text, List<String> ownIds, KnownIdentifiers secrets) {
    ContinuedText.Part first = text.parts().get(0);
    Setting setting = settingOf(first.row().dataset, first.name(), ownIds);
    boolean gone = text.parts().stream().anyMatch(ContinuedText.Part::isGone);
    for (String whole : text.readings()) {
      text.parts().forEach(part -> secrets.addPart(part.text(), whole));
      if (gone || (setting != null && known.occurIn(whole, setting, ownIds))) {
        secrets.add(whole);
      }
    }
  }

  /** Screens a text whose parts were merged, in the reading that has no space at the cuts. */
  void screenMerged(String merged, String unspaced, List<String> ownIds, KnownIdentifiers secrets) {
    secrets.addPart(merged, unspaced);
    if (known.occurIn(unspaced, Setting.TEXT, ownIds)) {
      secrets.add(unspaced);
    }
  }

  /** De-identification passes over the trial design, so a parameter's value is withheld here. */
  void screenParameter(SourceRow row, HubRecord study) {
    String name = row.dataset.prefix() + "VAL";
    ContinuedText text =
        ContinuedText.in(List.of(row)).stream()
            .filter(found -> found.parts().get(0).name().equals(name))
            .findFirst()
            .orElse(
                new ContinuedText(List.of(new ContinuedText.Part(row, name, name, row.get(name)))));
    // A single word is a registry's number, a date or a count.
    if (text.readings().get(0).indexOf(' ') > 0
        && settingOf(row.dataset, name, List.of()) != null
        && text.readings().stream()
            .anyMatch(
                whole ->
                    known.occurIn(whole, Setting.TERM, List.of())
                        || known.holdsBirthDateOrContact(whole))) {
      study.report(row.locate(IN_DESIGN, name));
      text.parts()
          .forEach(part -> row.stop(part.column(), Fate.WITHHELD, "an identifier in free text"));
    }
  }

  /**
   * Null for a variable that is not searched: a key, a code, or one that the study lets through.
   */
  private @Nullable Setting settingOf(Dataset dataset, String name, List<String> ownIds) {
    String role =
        roles.getOrDefault(name, roles.getOrDefault("--" + StringUtils.substring(name, 2), ""));
    if (role.equals("fixed") || role.equals("key") || isExcepted(dataset, name)) {
      return null;
    }
    if (ownIds.isEmpty()) {
      return Setting.ABOUT_NOBODY;
    }
    return role.equals("term")
        ? Setting.TERM
        : dataset.domain().equals("CO") ? Setting.COMMENT : Setting.TEXT;
  }

  private boolean isExcepted(Dataset dataset, String name) {
    return !excepted.isEmpty()
        && (excepted.contains(name.toLowerCase(Locale.ROOT))
            || excepted.contains((dataset.domain() + "." + name).toLowerCase(Locale.ROOT)));
  }

  /** A result may equal somebody's number by chance. */
  private static boolean isNumberOrDate(Dataset dataset, SourceOverride cell) {
    int at = dataset.indexOf(cell.name());
    Column column = at < 0 ? null : dataset.columns().get(at);
    return (column != null && column.isNumber())
        || (cell.value().indexOf('-') == 4 && IsoDates.isDate(cell.value()))
        || (RowScreener.RESULTS.contains(StringUtils.substring(cell.name(), 2))
            && !dataset.domain().equals("CO")
            && SdtmDecimals.isNumber(cell.value()));
  }
}
