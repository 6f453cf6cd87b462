package org.dm1bridge.core.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.spi.account.Tally;
import org.dm1bridge.core.spi.account.Totals;
import org.dm1bridge.core.spi.finding.RemedyPage;
import org.dm1bridge.core.spi.finding.SourceLabels;

/** The page's lists of the fields that were withheld, counted as consent, or let free text out. */
final class PrivacyLists {
  /** A field in one of the page's lists, with the HTML for a link to it. */
  record Listed(FieldName field, String from, String why, long values, String remedy) {}

  private final Totals totals;
  private final Tally.Details details;
  private final SourceLabels labels;

  PrivacyLists(Totals totals, Tally.Details details) {
    this.totals = totals;
    this.details = details;
    labels = details.labels();
  }

  List<Listed> identifiers() {
    return listed(details.identifiers(), why -> why);
  }

  List<Listed> consentFields() {
    return listed(details.consentFields(), PrivacyLists::consentRole);
  }

  /** The HTML that says where a list is corrected. */
  String privacy(String setting) {
    return RemedyMark.of(RemedyPage.PRIVACY, "", setting, labels).advice();
  }

  private Listed listed(String name, String from, String why, long values) {
    FieldName field = FieldName.of(name, labels);
    String remedy = RemedyMark.of(RemedyPage.PRIVACY, field.anchor(), "", labels).ofRow();
    return new Listed(field, labels.form(from), why, values, remedy);
  }

  private List<Listed> listed(Map<String, String> fields, UnaryOperator<String> words) {
    return fields.entrySet().stream()
        .map(field -> listed(field.getKey(), "", words.apply(field.getValue()), 0))
        .toList();
  }

  private static String consentRole(String role) {
    return switch (role) {
      case "consent" -> "Consent to the study";
      case "outcome" -> "A withdrawal, in some of its choices";
      default ->
          role.startsWith("consent[")
              ? "Consent to a further purpose only: "
                  + String.join(", ", StringUtils.substringsBetween(role, "[", "]"))
              : "A " + role;
    };
  }

  List<Listed> freeText() {
    List<Listed> fields = new ArrayList<>();
    totals
        .freeText()
        .forEach(
            (text, count) ->
                fields.add(
                    listed(
                        text.field(),
                        text.from(),
                        text.term() ? "A term, as typed" : "Any text",
                        count)));
    return fields;
  }
}
