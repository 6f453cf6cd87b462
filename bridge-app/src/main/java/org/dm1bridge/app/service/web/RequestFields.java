package org.dm1bridge.app.service.web;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * A request's fields. An unknown, repeated or blank one is refused rather than passed over, since a
 * misspelt purpose would otherwise widen who is let through.
 */
public final class RequestFields {
  private final Map<String, String> values = new HashMap<>();

  public RequestFields(Map<String, String[]> request, List<String> known) {
    request.forEach(
        (name, given) -> {
          if (name.equals("_csrf")) {
            return;
          }
          String earlier =
              values.put(Names.choose("field", name, known, same -> same), given[0].strip());
          if (earlier != null || given.length > 1) {
            throw new BridgeException("bad-request", "The field \"" + name + "\" is given twice.");
          }
        });
  }

  /** An optional field's text, or null if it is absent or blank. */
  public @Nullable String text(String name) {
    return StringUtils.trimToNull(values.get(name));
  }

  /** One of these words: the first, if the field is absent. */
  public String oneOf(String name, List<String> words) {
    return Names.choose(
        "value of " + name, values.getOrDefault(name, words.get(0)), words, word -> word);
  }

  public boolean isTrue(String name) {
    return oneOf(name, List.of("false", "true")).equals("true");
  }

  public Purpose purpose() {
    return Purpose.of(values.getOrDefault("purpose", Purpose.CORE.code()));
  }
}
