package org.dm1bridge.cdisc.internal.draft;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.jspecify.annotations.Nullable;

/** Reads REDCap2SDTM's annotations, such as {@code SDTM:IT.VS.VSORRES.WEIGHT;}. */
final class AnnotationRecogniser implements Recogniser {
  private static final Pattern ANNOTATION = Pattern.compile("(?i)\\bSDTM ?: ?(IT\\.[^;\\r\\n@]*+)");
  private static final Pattern ITEM =
      Pattern.compile(
          "(?i)\\bIT\\.(SUPP)?([A-Z]{2,4})\\.(\\w++)(?:\\.(\\w++))?(?:\\.\\w++\\.(\\w++))?");

  @Override
  public @Nullable Proposal recognise(Question question) {
    List<FieldTarget> targets = new ArrayList<>();
    List<String> items = new ArrayList<>();
    for (Matcher found = ANNOTATION.matcher(question.field.annotation()); found.find(); ) {
      for (Matcher item = ITEM.matcher(found.group(1).toUpperCase(Locale.ROOT)); item.find(); ) {
        Variable target = targetOf(item);
        if (Sdtmig.template(target.domain()) == null
            || (!target.qualifier() && Sdtmig.variable(target.domain(), target.name()) == null)) {
          return Proposal.blank(
              "The annotation names " + item.group() + ", which SDTM does not have.");
        }
        targets.add(target);
        items.add("SDTM:" + item.group());
      }
    }
    return targets.isEmpty()
        ? null
        : Proposal.of(targets.stream().distinct().toList(), "")
            .declared("The annotation says " + String.join(" and ", items) + ".");
  }

  /** The test is the fourth part, or the last of a condition such as VSTESTCD.EQ.WEIGHT. */
  private static Variable targetOf(Matcher item) {
    String last = Objects.toString(item.group(5), Objects.toString(item.group(4), ""));
    return item.group(1) != null
        ? new Variable(item.group(2), "", last.isEmpty() ? item.group(3) : last, true)
        : new Variable(item.group(2), last, item.group(3), false);
  }
}
