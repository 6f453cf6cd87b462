package org.dm1bridge.cdisc.internal.draft;

import java.util.List;
import java.util.stream.Collectors;
import org.dm1bridge.core.spi.fieldmap.FieldMapping.Basis;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FieldTarget.Variable;
import org.jspecify.annotations.Nullable;

/**
 * What a recogniser makes of a field.
 *
 * @param targets none if the field is to stay blank
 * @param topic what it is about, which its companions share, even if it has no target itself
 * @param list the list of terms for its choices, or "" for the variable's own codelist
 * @param otherwise its target if another field has a better claim to the first
 */
record Proposal(
    List<FieldTarget> targets,
    @Nullable Topic topic,
    Basis basis,
    String note,
    String list,
    List<FieldTarget> otherwise) {

  static final Proposal NONE = blank("");

  static Proposal blank(String note) {
    return new Proposal(List.of(), null, Basis.SUGGESTED, note, "", List.of());
  }

  static Proposal of(FieldTarget target, String note) {
    return of(List.of(target), note);
  }

  static Proposal of(List<FieldTarget> targets, String note) {
    Topic topic =
        targets.get(0) instanceof Variable variable && !variable.topic().isEmpty()
            ? new Topic(variable.domain(), variable.topic())
            : null;
    return new Proposal(targets, topic, Basis.SUGGESTED, note, "", List.of());
  }

  /** A blank whose note names what the field might be. */
  static Proposal doubt(String why, List<? extends FieldTarget> candidates) {
    return blank(
        why
            + candidates.stream()
                .map(Object::toString)
                .collect(Collectors.joining(" or ", " It may be ", ".")));
  }

  Proposal about(Topic subject) {
    return new Proposal(targets, subject, basis, note, list, otherwise);
  }

  Proposal declared(String why) {
    return new Proposal(targets, topic, Basis.DECLARED, why, list, otherwise);
  }

  Proposal withList(String terms) {
    return new Proposal(targets, topic, basis, note, terms, otherwise);
  }

  Proposal orElse(List<FieldTarget> second) {
    return new Proposal(targets, topic, basis, note, list, second);
  }

  /** Its first target, if that is a variable. */
  @Nullable Variable variable() {
    return !targets.isEmpty() && targets.get(0) instanceof Variable variable ? variable : null;
  }

  /** Whether its variable is this one, which may be written with -- for the domain. */
  boolean is(String name) {
    Variable variable = variable();
    return variable != null && variable.name().equals(name.replace("--", variable.domain()));
  }

  /** Whether its values name the rows of a long form. */
  boolean namesRows() {
    return is("--TERM") || is("--TRT") || is("--TEST") || is("--TESTCD");
  }
}
