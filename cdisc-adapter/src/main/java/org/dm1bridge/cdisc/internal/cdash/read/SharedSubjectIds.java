package org.dm1bridge.cdisc.internal.cdash.read;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.core.spi.finding.Finding;

/** Tells apart the subjects of CDASH forms whom several sites gave one SUBJID. */
public final class SharedSubjectIds {
  private static final Finding SHARED =
      Finding.warning(
          "subject-id-shared",
          "Several sites use this SUBJID, so each of these subjects is named by site, a hyphen and SUBJID. A row of theirs without SITEID is rejected.");
  private static final Finding UNCLEAR =
      Finding.error(
          "subject-site-unclear",
          "This SUBJID stands with several sites, and the forms do not show whether it is one person, so all its rows are rejected. Give each person one SITEID on every form, and a row in DM.");

  private SharedSubjectIds() {}

  /** The forms, with a SUBJID that names one person, or with none where that cannot be told. */
  public static List<Dataset> apart(List<Dataset> forms, Consumer<Finding> report)
      throws IOException {
    Map<String, Set<String>> sites = new TreeMap<>();
    Map<String, Set<String>> enrolled = new HashMap<>();
    for (Dataset form : forms) {
      int subject = form.indexOf("SUBJID");
      int site = form.indexOf("SITEID");
      Dataset template = CdashReader.templateOf(form.columnNames());
      boolean demographics = template != null && template.name().equals("DM");
      form.rows()
          .forEach(
              (cells, line) -> {
                String id = cell(cells, subject);
                Set<String> own = sites.computeIfAbsent(id, key -> new HashSet<>(2));
                if (!cell(cells, site).isEmpty()) {
                  own.add(cell(cells, site));
                }
                if (demographics) {
                  enrolled.computeIfAbsent(id, key -> new HashSet<>(2)).add(cell(cells, site));
                }
              });
    }
    sites.remove("");
    Set<String> names = new HashSet<>(sites.keySet());
    Map<String, Boolean> separable = new HashMap<>();
    sites.forEach(
        (id, own) -> {
          if (own.size() > 1) {
            // A site that DM does not know may be a slip or a transfer, and its row a withdrawal.
            boolean clear =
                enrolled.getOrDefault(id, own).equals(own)
                    && own.stream().allMatch(site -> names.add(site + "-" + id));
            separable.put(id, clear);
            report.accept((clear ? SHARED : UNCLEAR).quoting(id));
          }
        });
    return separable.isEmpty()
        ? forms
        : forms.stream().map(form -> renamed(form, separable)).toList();
  }

  private static Dataset renamed(Dataset form, Map<String, Boolean> separable) {
    int subject = form.indexOf("SUBJID");
    int site = form.indexOf("SITEID");
    return form.with(
        form.columns(),
        visitor ->
            form.rows()
                .forEach(
                    (cells, line) -> {
                      String id = cell(cells, subject);
                      String siteId = cell(cells, site);
                      Boolean clear = separable.get(id);
                      String[] row = cells.clone();
                      if (clear != null) {
                        row[subject] = clear && !siteId.isEmpty() ? siteId + "-" + id : "";
                      }
                      visitor.row(row, line);
                    }));
  }

  static String cell(String[] cells, int at) {
    return at < 0 ? "" : cells[at].strip();
  }
}
