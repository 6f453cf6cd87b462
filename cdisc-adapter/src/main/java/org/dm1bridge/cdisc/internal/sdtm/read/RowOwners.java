package org.dm1bridge.cdisc.internal.sdtm.read;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.sdtm.CarriedDesign;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.tabular.store.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Tells whose each row is, and so whose consent it needs. Rows are to be shown in {@link #ORDER}.
 */
final class RowOwners {
  /** What says whose an associated person or a row is comes before what needs to know. */
  static final Comparator<Dataset> ORDER =
      Comparator.comparing((Dataset dataset) -> !dataset.name().equals("POOLDEF"))
          .thenComparing(dataset -> !dataset.name().equals("APRELSUB"))
          .thenComparing(dataset -> dataset.isSupplemental() || dataset.name().equals("RELREC"));

  private static final Splitter WORDS =
      Splitter.on(CharMatcher.anyOf(" \t\n,;:()")).trimResults(CharMatcher.is('.'));

  /** A shorter word may equal an identifier by chance. */
  private static final int SHORTEST_ID = 5;

  private final List<Dataset> datasets;
  private final Map<String, String> ofRelative = new HashMap<>();
  private final Map<String, String> firstOfPool = new HashMap<>();
  private final Map<List<String>, String> ofRow = new HashMap<>();
  private final Set<String> partlyOwned = new HashSet<>();
  private @Nullable Map<String, String> subjects;

  RowOwners(List<Dataset> datasets) {
    this.datasets = datasets;
  }

  /** Gives the USUBJID of the subject that a row of the dataset belongs to, or "". */
  Function<String[], String> in(Dataset dataset) {
    if (CarriedDesign.takes(dataset.name())) {
      return cells -> "";
    }
    int own = dataset.indexOf("USUBJID");
    boolean pools = dataset.name().equals("POOLDEF");
    return cells -> {
      String subject = own < 0 ? "" : cells[own].strip();
      if (pools) {
        firstOfPool.merge(
            cell(dataset, cells, "POOLID"),
            subject,
            (first, next) -> first.isEmpty() ? next : first);
      }
      return subject.isEmpty() ? withoutId(dataset, cells) : subject;
    };
  }

  private String withoutId(Dataset dataset, String[] cells) {
    String relative = cell(dataset, cells, "APID");
    if (!relative.isEmpty()) {
      String related = cell(dataset, cells, "RSUBJID");
      String subject =
          related.isEmpty() || related.equalsIgnoreCase("MULTIPLE")
              ? ofRelative.getOrDefault(relative, "")
              : firstOfPool.getOrDefault(related, related);
      if (!subject.isEmpty()) {
        ofRelative.putIfAbsent(relative, subject);
      }
      return subject;
    }
    String device = cell(dataset, cells, "SPDEVID");
    if (dataset.isSupplemental()) {
      return ofRow.getOrDefault(
          List.of(
              cell(dataset, cells, "RDOMAIN"),
              device,
              cell(dataset, cells, "IDVAR"),
              SourceRow.keyOf(cell(dataset, cells, "IDVARVAL"))),
          "");
    }
    String subject = needsNoSubject(dataset, cells) ? namedIn(dataset, cells) : "";
    if (!subject.isEmpty()) {
      partlyOwned.add(dataset.domain());
      ofRow.put(
          List.of(
              dataset.domain(),
              device,
              dataset.prefix() + "SEQ",
              SourceRow.keyOf(cell(dataset, cells, "--SEQ"))),
          subject);
    }
    return subject;
  }

  /** The subject whom a row without USUBJID names all the same. */
  private String namedIn(Dataset dataset, String[] cells) {
    for (String name : List.of("RSUBJID", "--PRTYID")) {
      String subject = subjects().get(cell(dataset, cells, name));
      if (subject != null) {
        return subject;
      }
    }
    for (int i = 0; i < cells.length; i++) {
      for (String word :
          dataset.columns().get(i).isNumber() ? List.<String>of() : WORDS.split(cells[i])) {
        if (word.length() >= SHORTEST_ID && isSubject(word)) {
          return word;
        }
      }
    }
    return "";
  }

  /** Whether a row without USUBJID is about something else. If not, it has lost its subject. */
  boolean needsNoSubject(Dataset dataset, String[] cells) {
    if (dataset.isSupplemental()
        && partlyOwned.contains(cell(dataset, cells, "RDOMAIN"))
        && !cell(dataset, cells, "IDVAR").endsWith("SEQ")) {
      return false;
    }
    if (!cell(dataset, cells, "POOLID").isEmpty() || !cell(dataset, cells, "APID").isEmpty()) {
      return true;
    }
    if (dataset.has("RDOMAIN") || dataset.domain().equals("CO")) {
      String parent = Dataset.domainOf(cell(dataset, cells, "RDOMAIN").toUpperCase(Locale.ROOT));
      boolean wholeDataset =
          !dataset.isSupplemental()
              && cell(dataset, cells, "IDVARVAL").isEmpty()
              && (dataset.name().equals("RELREC") || !parent.equals("DM"));
      return wholeDataset
          || CarriedDesign.takes(parent)
          || datasets.stream()
              .anyMatch(
                  other ->
                      other.domain().equals(parent)
                          && isImpersonal(other, !cell(dataset, cells, "SPDEVID").isEmpty()));
    }
    return isImpersonal(dataset, !cell(dataset, cells, "SPDEVID").isEmpty());
  }

  private static boolean isImpersonal(Dataset dataset, boolean namesDevice) {
    Dataset standard = Sdtmig.template(dataset.domain());
    return standard != null
        ? !standard.has("USUBJID") && !standard.has("APID")
        : !dataset.has("SUBJID") && (namesDevice || !dataset.has("USUBJID"));
  }

  boolean isPool(String id) {
    return firstOfPool.containsKey(id);
  }

  /** Whether DM has this USUBJID. */
  boolean isSubject(String id) {
    return id.equals(subjects().get(id));
  }

  /** Each USUBJID of DM, by itself and by its SUBJID. It is read only if a row needs it. */
  private Map<String, String> subjects() {
    if (subjects == null) {
      Map<String, String> found = new HashMap<>();
      for (Dataset dataset : datasets) {
        Rows rows = dataset.domain().equals("DM") ? dataset.rows() : Rows.NONE;
        try {
          rows.forEach(
              (cells, line) -> {
                String id = cell(dataset, cells, "USUBJID");
                if (!id.isEmpty()) {
                  found.put(id, id);
                  found.putIfAbsent(cell(dataset, cells, "SUBJID"), id);
                }
              });
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      found.remove("");
      subjects = found;
    }
    return subjects;
  }

  static String cell(Dataset dataset, String[] cells, String name) {
    int at = dataset.indexOf(name);
    return at < 0 ? "" : cells[at].strip();
  }
}
