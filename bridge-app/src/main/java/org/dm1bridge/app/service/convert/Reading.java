package org.dm1bridge.app.service.convert;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * How an upload's files are read.
 *
 * @param leftOut the files that stay unread, since a project's take their place or their user said
 *     so
 */
public record Reading(Set<String> leftOut, @Nullable String dateOrder, @Nullable String encoding) {
  static final Reading PLAIN = new Reading(Set.of(), null, null);

  /** As a form's fields {@code date-order} and {@code encoding} say. */
  public static Reading of(Function<String, @Nullable String> fields) {
    String order = StringUtils.trimToNull(fields.apply("date-order"));
    return new Reading(
        Set.of(),
        order == null
            ? null
            : Names.choose("value of date-order", order, List.of("dmy", "mdy"), word -> word),
        StringUtils.trimToNull(fields.apply("encoding")));
  }

  /** The fields from which {@link #of} makes this. */
  public Map<String, String> fields() {
    return Map.of(
        "date-order", StringUtils.defaultString(dateOrder),
        "encoding", StringUtils.defaultString(encoding));
  }

  Reading without(Set<String> files) {
    return new Reading(files, dateOrder, encoding);
  }
}
