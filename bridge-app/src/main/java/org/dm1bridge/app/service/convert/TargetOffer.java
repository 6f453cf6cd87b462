package org.dm1bridge.app.service.convert;

import java.util.Comparator;
import java.util.List;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.engine.Reports;
import org.jspecify.annotations.Nullable;

/** A target as a form offers it. */
public record TargetOffer(String code, String name, List<String> formats) {
  private static final List<String> ORDER =
      List.of("sdtm", "fhir", "redcap", "cdash", "usdm", "udp");

  /** Every target, the most used first. */
  public static List<TargetOffer> all() {
    return Pipeline.targets().stream()
        .map(
            target ->
                new TargetOffer(target.target(), Reports.nameOf(target.target()), target.formats()))
        .sorted(Comparator.comparingInt(TargetOffer::rank))
        .toList();
  }

  static boolean isProtocol(@Nullable String code) {
    return "usdm".equals(code) || "udp".equals(code);
  }

  private int rank() {
    return ORDER.contains(code) ? ORDER.indexOf(code) : ORDER.size();
  }
}
