package org.dm1bridge.app.service.setup.map;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.app.service.setup.map.MapEntry.Status;
import org.dm1bridge.cdisc.SdtmTargets;
import org.dm1bridge.core.spi.text.Names;
import org.dm1bridge.core.spi.text.Plural;
import org.dm1bridge.core.spi.text.TextFolding;
import org.jspecify.annotations.Nullable;

/** One page of the fields that a view asks for, with the counts and links around it. */
public final class MapListing {
  static final int PAGE_SIZE = 40;

  private final MapState state;
  private final RowGaps gaps;
  private final MapView view;
  private final List<MapEntry> all;
  private final List<MapEntry> inForm;
  private final List<MapEntry> matching;

  /** A part of the bar that shows how much is mapped. Its start and width are counts of fields. */
  public record Segment(String code, String words, long start, long count) {}

  public record Progress(long total, List<Segment> segments, long toCheck, String summary) {}

  public record FormLink(String title, String address, boolean current, Progress progress) {}

  public record FilterLink(String label, String address, boolean current, long count) {}

  /**
   * Lists the fields.
   *
   * @param opened a field that is listed whatever the filter, or ""
   * @param focus a field whose page is shown if it is listed, or ""
   */
  MapListing(
      MapState state,
      MapView asked,
      String opened,
      String focus,
      SdtmTargets targets,
      RowGaps gaps) {
    this.state = state;
    this.gaps = gaps;
    all = state.listed(opened);
    List<String> words = List.of(StringUtils.split(folded(asked.find())));
    inForm =
        all.stream()
            .filter(
                entry ->
                    entry.name().equals(opened)
                        || ((asked.form().isEmpty() || entry.field().form().equals(asked.form()))
                            && has(entry, words, targets)))
            .toList();
    matching =
        inForm.stream()
            .filter(entry -> entry.name().equals(opened) || asked.filter().test.test(entry))
            .toList();
    int at = indexOf(focus);
    view = asked.onPage(at >= 0 ? at / PAGE_SIZE + 1 : Math.min(asked.page(), pages()));
  }

  private static String folded(String text) {
    return TextFolding.fold(text.toLowerCase(Locale.ROOT));
  }

  private static boolean has(MapEntry entry, List<String> words, SdtmTargets targets) {
    if (words.isEmpty()) {
      return true;
    }
    String text =
        folded(
            String.join(
                " ",
                entry.label(),
                entry.name(),
                entry.cell(MapEntry.TARGET),
                entry.targets().stream().map(targets::describe).collect(Collectors.joining(" "))));
    return words.stream().allMatch(text::contains);
  }

  private int indexOf(String name) {
    return Iterables.indexOf(matching, entry -> entry.name().equals(name));
  }

  MapView view() {
    return view;
  }

  List<MapEntry> entries() {
    int from = (view.page() - 1) * PAGE_SIZE;
    return matching.subList(from, Math.min(matching.size(), from + PAGE_SIZE));
  }

  /** The field to go on to after this one: the next, or at the end one that is still listed. */
  String after(String name) {
    int at = indexOf(name);
    if (at >= 0 && at + 1 < matching.size()) {
      return matching.get(at + 1).name();
    }
    return at > 0 && view.filter() != MapView.Filter.ALL ? matching.get(at - 1).name() : name;
  }

  /** The proposals of the view's form and words, on all its pages. */
  List<MapEntry> proposals() {
    return matching.stream().filter(MapEntry::isProposed).toList();
  }

  /** How many of those lack nothing. */
  public long complete() {
    return matching.stream().filter(gaps::isComplete).count();
  }

  public long completeInAll() {
    return all.stream().filter(gaps::isComplete).count();
  }

  public long proposedInAll() {
    return all.stream().filter(MapEntry::isProposed).count();
  }

  public String title() {
    String form = state.review().forms().getOrDefault(view.form(), "All forms");
    return view.find().isEmpty() ? form : form + ": “" + view.find() + "”";
  }

  public boolean isOneForm() {
    return !view.form().isEmpty();
  }

  public int count() {
    return matching.size();
  }

  public int page() {
    return view.page();
  }

  public int pages() {
    return Math.max(1, (matching.size() + PAGE_SIZE - 1) / PAGE_SIZE);
  }

  public String pageAddress(int number) {
    return view.onPage(number).address();
  }

  public String find() {
    return view.find();
  }

  public Map<String, String> viewFields() {
    return view.fields();
  }

  public Progress overall() {
    return progressOf(all);
  }

  public Progress shown() {
    return progressOf(inForm);
  }

  public long keptBack() {
    return all.stream().filter(MapEntry::isKeptBack).count();
  }

  public long keptBackToCheck() {
    return all.stream().filter(entry -> entry.isKeptBack() && entry.isProposed()).count();
  }

  public long mistakes() {
    return state.mistakes().size();
  }

  public Map<String, List<String>> strayMistakes() {
    return state.strayMistakes();
  }

  /** What the last change of the dictionary did, or "". */
  public String dictionaryNews() {
    long added = all.stream().filter(MapEntry::added).count();
    long changed = all.stream().filter(entry -> !entry.change().isEmpty()).count();
    List<String> removed = state.removedFields();
    return added + changed + removed.size() == 0
        ? ""
        : "The newest dictionary added %s, changed %d and removed %d%s."
            .formatted(
                Plural.counted(added, "field"),
                changed,
                removed.size(),
                removed.isEmpty() ? "" : " (" + Names.someOf(removed, 5) + ")");
  }

  private static Progress progressOf(List<MapEntry> entries) {
    Map<Status, Long> counts = new EnumMap<>(Status.class);
    entries.forEach(entry -> counts.merge(entry.status(), 1L, Long::sum));
    List<Segment> segments = new ArrayList<>();
    long start = 0;
    for (Map.Entry<Status, Long> count : counts.entrySet()) {
      segments.add(
          new Segment(count.getKey().code(), count.getKey().counted, start, count.getValue()));
      start += count.getValue();
    }
    return new Progress(
        start,
        segments,
        counts.getOrDefault(Status.CHECK, 0L) + counts.getOrDefault(Status.MISTAKE, 0L),
        segments.stream()
            .map(one -> one.count() + " " + one.words())
            .collect(Collectors.joining(", ")));
  }

  public List<FormLink> forms() {
    Map<String, List<MapEntry>> byForm =
        all.stream().collect(Collectors.groupingBy(entry -> entry.field().form()));
    List<FormLink> links = new ArrayList<>(List.of(link("", "All forms", all)));
    state
        .review()
        .forms()
        .forEach(
            (name, title) -> {
              if (byForm.containsKey(name)) {
                links.add(link(name, title, byForm.get(name)));
              }
            });
    return links;
  }

  private FormLink link(String form, String title, List<MapEntry> entries) {
    return new FormLink(
        title, view.inForm(form).address(), form.equals(view.form()), progressOf(entries));
  }

  /** The next form that has something to check, or null. */
  public @Nullable FormLink nextForm() {
    return forms().stream()
        .dropWhile(form -> !form.current())
        .skip(1)
        .filter(form -> isOneForm() && form.progress().toCheck() > 0)
        .findFirst()
        .orElse(null);
  }

  public List<FilterLink> filters() {
    return Stream.of(MapView.Filter.values())
        .filter(
            filter ->
                filter.compareTo(MapView.Filter.NEW) < 0
                    || filter == view.filter()
                    || all.stream().anyMatch(filter.test))
        .map(
            filter ->
                new FilterLink(
                    filter.label,
                    view.filtered(filter).address(),
                    filter == view.filter(),
                    inForm.stream().filter(filter.test).count()))
        .toList();
  }
}
