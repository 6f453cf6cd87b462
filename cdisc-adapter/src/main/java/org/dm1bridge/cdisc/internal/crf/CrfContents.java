package org.dm1bridge.cdisc.internal.crf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The two ways through a CRF, by visit and by form, for its bookmarks and table of contents. */
final class CrfContents {
  /** The heading of the forms that belong to no visit. */
  static final String NO_VISIT = "Running Records";

  /** A heading, with the index of the form that it leads to. */
  record Entry(String title, int form, List<Entry> children) {}

  private CrfContents() {}

  /** Each visit with its forms, in the visits' order, and the other forms last. */
  static Entry byVisit(List<CrfForm> forms, List<String> visits) {
    List<Entry> entries = new ArrayList<>();
    visits.forEach(visit -> add(visit, forms, form -> form.visits().contains(visit), entries));
    add(NO_VISIT, forms, form -> form.visits().isEmpty(), entries);
    return new Entry("By Visit", entries.isEmpty() ? 0 : entries.get(0).form(), entries);
  }

  private static void add(
      String visit, List<CrfForm> forms, Predicate<CrfForm> belongs, List<Entry> entries) {
    List<Entry> own =
        IntStream.range(0, forms.size())
            .filter(i -> belongs.test(forms.get(i)))
            .mapToObj(i -> new Entry(forms.get(i).title(), i, List.of()))
            .toList();
    if (!own.isEmpty()) {
      entries.add(new Entry(visit, own.get(0).form(), own));
    }
  }

  /** Each form with its visits, in the CRF's order. */
  static Entry byForm(List<CrfForm> forms) {
    List<Entry> entries = new ArrayList<>();
    for (CrfForm form : forms) {
      int index = entries.size();
      List<String> visits = form.visits().isEmpty() ? List.of(NO_VISIT) : form.visits();
      entries.add(
          new Entry(
              form.title(),
              index,
              visits.stream().map(visit -> new Entry(visit, index, List.of())).toList()));
    }
    return new Entry("By Form", 0, entries);
  }
}
