package org.dm1bridge.cdisc.internal.trialdesign;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.protocol.usdm.model.UsdmNode;
import org.dm1bridge.cdisc.internal.standard.Codelist;
import org.dm1bridge.cdisc.internal.standard.Codelists;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Ascii;

/** Derives TI from a design's eligibility criteria. */
final class TrialCriteria {
  private static final int CODE_LIMIT = 8;
  private static final Pattern VALID = Pattern.compile("[A-Za-z_]\\w{0,7}");
  private static final Pattern NOT_IN_A_CODE = Pattern.compile("\\W+");

  private TrialCriteria() {}

  static Dataset ti(String studyId, UsdmNode version, DesignReporter reporter) {
    DesignDatasetBuilder table = new DesignDatasetBuilder("TI", studyId, reporter);
    Map<String, UsdmNode> index = version.indexById();
    List<UsdmNode> criteria =
        UsdmNode.inLinkedOrder(version.one("studyDesigns").all("eligibilityCriteria"));
    List<String> given = criteria.stream().map(TrialCriteria::identifier).toList();
    List<String> wanted = new ArrayList<>();
    for (int i = 0; i < criteria.size(); i++) {
      String identifier = given.get(i);
      boolean usable =
          VALID.matcher(identifier).matches() && Collections.frequency(given, identifier) == 1;
      wanted.add(usable ? identifier : prefixed(identifier, category(criteria.get(i))));
    }
    List<String> codes = NameShortener.fit(wanted, CODE_LIMIT);
    Set<String> texts = new HashSet<>();
    for (int i = 0; i < criteria.size(); i++) {
      UsdmNode criterion = criteria.get(i);
      UsdmNode item =
          index.getOrDefault(criterion.get("criterionItemId"), UsdmNode.none()).one("text");
      String text = reporter.fit(item.text(), "IETEST", item);
      if (!text.isEmpty() && !texts.add(text)) {
        // SDTM wants one text for each code, and two that were cut may be alike.
        String mark = "... (" + codes.get(i) + ")";
        int room = DesignReporter.TEXT_LIMIT - mark.length();
        text = text.length() > room ? text.substring(0, room) + mark : text + mark.substring(3);
      }
      if (!codes.get(i).equals(criterion.get("identifier"))) {
        String message =
            "SDTM wants a code of its own here, of at most 8 letters and digits, the first a letter, so one was made.";
        Finding finding = Finding.warning("name-shortened", message).in("IETESTCD");
        UsdmNode identifier = criterion.one("identifier");
        reporter.report(finding.quoting(identifier.value() + " -> " + codes.get(i)), identifier);
      }
      table
          .row()
          .put("IETESTCD", codes.get(i), criterion.one("identifier"))
          .put("IETEST", text, item)
          .put("IECAT", category(criterion), criterion.one("category"))
          .put("TIVERS", version.one("versionIdentifier"));
    }
    return table.dataset();
  }

  private static String identifier(UsdmNode criterion) {
    return Ascii.of(criterion.get("identifier")).toUpperCase(Locale.ROOT);
  }

  /** A code such as INCL01 for the identifier 1. */
  private static String prefixed(String identifier, String category) {
    boolean oneDigit = identifier.length() == 1 && Character.isDigit(identifier.charAt(0));
    return (category.isEmpty() ? "CRIT" : category.substring(0, 4))
        + (oneDigit ? "0" : "")
        + NOT_IN_A_CODE.matcher(identifier).replaceAll("_");
  }

  private static String category(UsdmNode criterion) {
    Codelist.Term term = Codelists.get("IECAT").termWithCode(criterion.codeOf("category"));
    return term == null ? "" : term.value();
  }
}
