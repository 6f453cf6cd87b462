package org.dm1bridge.app.service.setup.map;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.dm1bridge.app.service.project.Project;

/**
 * Which fields the page lists. It rides in the address, and in every form of the page.
 *
 * @param form a form's name, or "" for all forms
 * @param find words that a field's label, name or target must have
 * @param page from 1
 */
record MapView(String base, String form, Filter filter, String find, int page) {
  /** Stands for all forms in an address, where no form at all means the first. */
  static final String ALL_FORMS = "*";

  enum Filter {
    ALL("All", entry -> true),
    CHECK(
        "To check",
        entry ->
            entry.status() == MapEntry.Status.CHECK || entry.status() == MapEntry.Status.MISTAKE),
    UNMAPPED("Unmapped", entry -> entry.status() == MapEntry.Status.UNMAPPED),
    NEW("New or changed", MapEntry::isNew),
    MISTAKES("Mistakes", entry -> entry.status() == MapEntry.Status.MISTAKE);

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // The tests have no state.
    final Predicate<MapEntry> test;

    Filter(String label, Predicate<MapEntry> test) {
      this.label = label;
      this.test = test;
    }

    String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The view that a request asks for. An opened field's form is shown unless another is named. */
  static MapView of(Project project, Map<String, String> request, MapState state) {
    Set<String> forms = state.review().forms().keySet();
    MapEntry opened = state.find(request.getOrDefault("field", ""));
    Filter filter =
        Stream.of(Filter.values())
            .filter(one -> one.code().equals(request.get("filter")))
            .findFirst()
            .orElse(Filter.ALL);
    String find = StringUtils.left(request.getOrDefault("find", "").strip(), 100);

    String form = request.getOrDefault("form", "");
    if (form.equals(ALL_FORMS)) {
      form = "";
    } else if (!forms.contains(form)) {
      form =
          opened != null
              ? opened.field().form()
              : filter != Filter.ALL || !find.isEmpty()
                  ? ""
                  : state.listed("").stream()
                      .map(entry -> entry.field().form())
                      .findFirst()
                      .orElse("");
    }
    int page = Math.max(1, NumberUtils.toInt(request.get("page"), 1));
    return new MapView(project.address() + "/map", form, filter, find, page);
  }

  MapView inForm(String name) {
    return new MapView(base, name, filter, "", 1);
  }

  MapView filtered(Filter other) {
    return new MapView(base, form, other, find, 1);
  }

  MapView onPage(int number) {
    return new MapView(base, form, filter, find, number);
  }

  /** The view as a request's fields. */
  Map<String, String> fields() {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("form", form.isEmpty() ? ALL_FORMS : form);
    fields.put("filter", filter == Filter.ALL ? "" : filter.code());
    fields.put("find", find);
    fields.put("page", page == 1 ? "" : Integer.toString(page));
    fields.values().removeIf(String::isEmpty);
    return fields;
  }

  /** Its address, with further names and values in turn. */
  String address(String... more) {
    Map<String, String> fields = fields();
    for (int i = 0; i < more.length; i += 2) {
      fields.put(more[i], more[i + 1]);
    }
    return fields.entrySet().stream()
        .map(
            field ->
                field.getKey() + "=" + URLEncoder.encode(field.getValue(), StandardCharsets.UTF_8))
        .collect(Collectors.joining("&", base + "?", ""));
  }
}
