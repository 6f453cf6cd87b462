package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SourceValue;
import org.dm1bridge.core.spi.text.Ascii;

/**
 * Tells the study's record what became of the protocol's values, and fits texts to SDTM's limits.
 */
final class DesignReporter {
  static final int TEXT_LIMIT = 200;
  private static final Pattern OTHER_SCRIPT =
      Pattern.compile("[\\p{L}&&[^\\p{IsLatin}\\p{IsGreek}\\p{IsCommon}]]");
  private final HubRecord record;
  private final Set<Finding> told = new HashSet<>();

  DesignReporter(HubRecord record) {
    this.record = record;
  }

  /** Reports a finding once, at the place that a node came from. */
  void report(Finding finding, UsdmNode about) {
    if (!told.add(finding)) {
      return;
    }
    List<SourceValue> sources = new ArrayList<>();
    about.origins(
        (resource, element) ->
            Optional.ofNullable(record.ledger().sourceOf(resource, element))
                .ifPresent(sources::add));
    record.report(sources.isEmpty() ? finding : sources.get(0).locate(finding));
  }

  void report(Finding finding) {
    if (told.add(finding)) {
      record.report(finding);
    }
  }

  void deliver(UsdmNode node, String dataset, int row, String variable) {
    node.origins(
        (resource, element) ->
            record.ledger().deliver(resource, element, "", dataset, String.valueOf(row), variable));
  }

  /** The text in ASCII. A script that has no faithful spelling in it is reported. */
  String ascii(String text, String variable) {
    if (OTHER_SCRIPT.matcher(text).find()) {
      report(
          Finding.warning(
                  "transliterated",
                  "SDTM allows ASCII only, so this text was transliterated, which is no translation. Use an English protocol for a submission.")
              .in(variable)
              .quoting(text));
    }
    return Ascii.of(text).strip();
  }

  /** The text in ASCII, and if it is too long, cut at a word and marked with dots. */
  String fit(String text, String variable, UsdmNode from) {
    String plain = ascii(text, variable);
    if (plain.length() <= TEXT_LIMIT) {
      return plain;
    }
    report(
        Finding.warning(
                "text-shortened",
                "SDTM allows 200 characters here, so the text was cut and ends in dots. The protocol has it whole.")
            .in(variable)
            .quoting(text),
        from);
    from.origins(
        (resource, element) ->
            record.ledger().generalise(resource, element, "SDTM allows 200 characters"));
    return plain.substring(0, breakAt(plain, TEXT_LIMIT - 3)).strip() + "...";
  }

  /**
   * Where a longer text can be broken so that no more than this many characters come before: at a
   * space, if there is one.
   */
  static int breakAt(String text, int most) {
    int space = text.lastIndexOf(' ', most);
    return space > 0 ? space : most;
  }
}
