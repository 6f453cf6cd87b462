package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/**
 * Reports findings about the protocol, and tells the ledger where its values went. A text that is
 * transliterated or cut to fit SDTM passes through here, so that the change is reported.
 */
final class DesignReporter {
  static final int TEXT_LIMIT = 200;
  private static final Pattern OTHER_SCRIPT =
      Pattern.compile("[\\p{L}&&[^\\p{IsLatin}\\p{IsGreek}\\p{IsCommon}]]");
  private final HubRecord record;
  private final Set<Finding> reported = new HashSet<>();

  DesignReporter(HubRecord record) {
    this.record = record;
  }

  /** Reports a finding once, at the place in the source that a node came from. */
  void report(Finding finding, UsdmNode about) {
    if (reported.add(finding)) {
      List<@Nullable SourceValue> sources = new ArrayList<>();
      about.forEachOrigin((home, element) -> sources.add(record.ledger().sourceOf(home, element)));
      SourceValue source = sources.stream().filter(Objects::nonNull).findFirst().orElse(null);
      record.report(source == null ? finding : source.locate(finding));
    }
  }

  void report(Finding finding) {
    report(finding, UsdmNode.none());
  }

  void deliver(UsdmNode node, String dataset, int row, String variable) {
    node.forEachOrigin(
        (resource, element) ->
            record.ledger().deliver(resource, element, "", dataset, String.valueOf(row), variable));
  }

  /** The text in ASCII, with a warning if it is in a script other than Latin or Greek. */
  String ascii(String text, String variable) {
    if (OTHER_SCRIPT.matcher(text).find()) {
      String message =
          "SDTM allows ASCII only, so this text was transliterated, which is no translation. Use an English protocol for a submission.";
      report(Finding.warning("transliterated", message).in(variable).quoting(text));
    }
    return Ascii.of(text).strip();
  }

  /** The text in ASCII, and if it is too long, cut at a word and marked with dots. */
  String fit(String text, String variable, UsdmNode from) {
    String plain = ascii(text, variable);
    if (plain.length() <= TEXT_LIMIT) {
      return plain;
    }
    String message =
        "SDTM allows 200 characters here, so the text was cut and ends in dots. The protocol has it whole.";
    report(Finding.warning("text-shortened", message).in(variable).quoting(text), from);
    from.forEachOrigin(
        (resource, element) ->
            record.ledger().generalise(resource, element, "SDTM allows 200 characters"));
    return plain.substring(0, breakAt(plain, TEXT_LIMIT - 3)).strip() + "...";
  }

  /** Where to break a longer text: at the last space within the limit, else at the limit. */
  static int breakAt(String text, int most) {
    int space = text.lastIndexOf(' ', most);
    return space > 0 ? space : most;
  }
}
