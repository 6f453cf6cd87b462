package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import org.dm1bridge.cdisc.internal.vocabulary.DraftTables;
import org.dm1bridge.cdisc.internal.vocabulary.Reading;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.dm1bridge.core.spi.table.TableRow;
import org.jspecify.annotations.Nullable;

/**
 * Declares what a CDASHIG name says, where the field's type and label agree. Names often mislead,
 * so a label that says something else wins.
 */
final class CdashNameRecogniser implements Recogniser {
  private final CdashNames names;
  private final Recogniser wording;

  CdashNameRecogniser(CdashNames names, Recogniser wording) {
    this.names = names;
    this.wording = wording;
  }

  @Override
  public @Nullable Proposal recognise(Question question) {
    Proposal worded = wording.recognise(question);
    CdashNames.Name name = names.parse(question.field.name());
    TableRow row = name == null ? null : name.rowFor(question.answer);
    if (name == null || row == null) {
      return worded;
    }
    String why = "The name has CDASH's " + name.spelling() + ", and the type and label agree.";
    Variable named = new Topic(name.domain(), name.test()).variable(row.get("variable"));
    Variable read = worded == null ? null : worded.variable();
    if (worded != null && read != null && read.name().equals(named.name())) {
      if (read.topic().isEmpty() && !name.test().isEmpty()) {
        return Proposal.of(named, "").withList(worded.list()).declared(why);
      }
      return name.test().isEmpty() || name.test().equals(read.topic())
          ? worded.declared(why)
          : worded;
    }
    boolean formDate = read != null && read.equals(FormReview.FORM_DATE);
    if (worded != null
        && !worded.targets().isEmpty()
        && (!formDate || name.domain().equals("DS"))) {
      return worded;
    }
    if (formDate || labelAgrees(question, name, row)) {
      return Proposal.of(named, "").withList(row.get("list")).declared(why);
    }
    return worded != null || name.domain().equals("DM")
        ? worded
        : Proposal.doubt("The name is CDASH's, but the label does not confirm it.", List.of(named));
  }

  private static boolean labelAgrees(Question question, CdashNames.Name name, TableRow row) {
    if (question.field.label().equalsIgnoreCase(question.field.name())) {
      return true;
    }
    Reading label = question.label.main();
    // A label that names a topic of its own belongs to no long form.
    boolean sameTopic =
        label.topics().stream().allMatch(topic -> topic.ambiguous())
            || label.topics().stream().anyMatch(topic -> topic.name().equals(name.test()));
    return sameTopic
        && !label.has("doubt")
        && DraftTables.words(row, "cues").stream().anyMatch(label::has);
  }
}
