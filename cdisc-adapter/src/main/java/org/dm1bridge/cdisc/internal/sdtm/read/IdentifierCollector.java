package org.dm1bridge.cdisc.internal.sdtm.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.core.spi.privacy.StudyIdentifiers;
import org.dm1bridge.core.spi.privacy.field.IdentifierKind;
import org.jspecify.annotations.Nullable;

/** Gathers a dataset's identifiers for the whole study, while its rows are spooled. */
final class IdentifierCollector {
  private final Dataset dataset;
  private final @Nullable Domain own;
  private final DomainTables domains;
  private final RowScreener screener;
  private final StudyIdentifiers known;
  private final List<Column> identifying = new ArrayList<>();
  private final Map<List<String>, Boolean> suspect = new HashMap<>();

  /** Where a row says what its value is, as in QNAM, QLABEL and QVAL; -1 where it does not. */
  private final int name;

  private final int label;
  private final int value;
  private String lastSubject = "";

  IdentifierCollector(Dataset dataset, SdtmSubjectReader reader) {
    this.dataset = dataset;
    domains = reader.domains();
    own = reader.tableOf(dataset);
    screener = reader.screener();
    known = screener.studyIdentifiers();
    for (Column column : dataset.isSupplemental() ? List.<Column>of() : dataset.columns()) {
      if (screener.mayIdentify(domainOf(""), column.name(), column.label())) {
        identifying.add(column);
      }
    }
    name = firstOf("QNAM", "--TESTCD", "--PARMCD");
    label = firstOf("QLABEL", "--TEST", "--PARM");
    value = firstOf("QVAL", "--ORRES", "--VAL");
  }

  private int firstOf(String... names) {
    return List.of(names).stream()
        .mapToInt(dataset::indexOf)
        .filter(at -> at >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** Takes a row of the subject with this USUBJID, or of none. */
  void add(String subject, String[] cells) {
    if (!subject.equals(lastSubject)) {
      lastSubject = subject;
      known.addSubjectId(subject);
      known.addSubjectId(RowOwners.cell(dataset, cells, "SUBJID"));
    }
    for (Column column : identifying) {
      add("", column.name(), RowOwners.cell(dataset, cells, column.name()), column.label());
    }
    if (name >= 0 && value >= 0) {
      String code = cells[name].strip().toUpperCase(Locale.ROOT);
      String words = label < 0 ? "" : cells[label].strip();
      String parent = RowOwners.cell(dataset, cells, "RDOMAIN");
      if (suspect.computeIfAbsent(
          List.of(parent, code, words),
          key -> screener.mayIdentify(domainOf(parent), code, words))) {
        add(parent, code, cells[value].strip(), words);
      }
    }
  }

  /** The table that knows a row's variables: its own, its parent's, or else that of DM. */
  private Domain domainOf(String parent) {
    Domain domain =
        dataset.isSupplemental()
            ? domains.named(Dataset.domainOf(parent.toUpperCase(Locale.ROOT)))
            : own;
    return domain != null ? domain : Objects.requireNonNull(domains.named("DM"));
  }

  private void add(String parent, String variable, String text, String words) {
    IdentifierKind kind =
        text.isEmpty()
            ? null
            : screener.kindOf(domainOf(parent), SourceOverride.of(variable, text, words));
    if (kind != null) {
      known.add(kind, text);
    }
  }
}
