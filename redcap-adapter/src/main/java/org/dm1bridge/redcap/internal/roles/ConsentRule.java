package org.dm1bridge.redcap.internal.roles;

import java.util.Locale;
import java.util.Map;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.privacy.ConsentFields;
import org.dm1bridge.core.spi.privacy.field.ConsentField;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Role;
import org.dm1bridge.core.spi.privacy.field.ConsentField.Stance;
import org.dm1bridge.redcap.internal.project.ExportColumn;
import org.jspecify.annotations.Nullable;

/**
 * What one column says about one purpose. Only a choice that a person listed overrules a refusal
 * that the gate reads from the field's wording. Thread-safe.
 *
 * @param row the map's, or null for a field that is known by its wording alone
 * @param declared the field in the role that the map gives it
 * @param worded the field as its wording has it, or null if that says nothing of consent
 */
public record ConsentRule(
    ExportColumn column,
    Purpose purpose,
    @Nullable FieldMapping row,
    ConsentField declared,
    @Nullable ConsentField worded,
    ConsentFields words) {

  public boolean isConfirmed() {
    return row != null && row.basis() == FieldMapping.Basis.CONFIRMED;
  }

  /** Whether the column asks for consent to the study, so that a subject must have said yes. */
  boolean asksForCore() {
    ConsentField meant = worded != null && worded.isPlain() && !isConfirmed() ? worded : declared;
    return purpose == Purpose.CORE && meant.role() == Role.CONSENT;
  }

  public boolean isWithdrawal() {
    return declared.role() == Role.WITHDRAWAL;
  }

  boolean isPlainlyWorded() {
    return worded != null && worded.isPlain();
  }

  /** What a cell says. */
  public Stance stanceOf(String cell) {
    Stance listed = listed(cell);
    if (listed != null && isConfirmed()) {
      return listed;
    }
    Stance byWording = byWording(cell);
    if (isEnd(byWording) || (isPlainlyWorded() && byWording == Stance.UNREADABLE)) {
      return byWording;
    }
    if (worded != null && worded.isPlain() && (!isConfirmed() || worded.role() == Role.OUTCOME)) {
      return listed != null && isEnd(listed) ? listed : byWording;
    }
    if (listed != null) {
      return listed;
    }
    return isUnclear(cell) && !isWithdrawal() ? Stance.UNREADABLE : read(declared, cell);
  }

  /** Whether a choice is not listed, and its label is in no words that the gate knows. */
  boolean isUnclear(String cell) {
    String answer = ConsentQuestions.answerOf(column, cell);
    return answer != null
        && listed(cell) == null
        && column.role() != ExportColumn.Role.CHECKBOX
        && words.read(declared.role(), answer) == Stance.UNREADABLE;
  }

  /** Whether the gate would withhold a subject for this cell, had a person not said otherwise. */
  public boolean overrulesWording(String cell) {
    Stance stance = stanceOf(cell);
    return isConfirmed()
        && isPlainlyWorded()
        && byWording(cell) != Stance.GIVEN
        && byWording(cell) != Stance.SILENT
        && (purpose != Purpose.CORE || stance == Stance.GIVEN || stance == Stance.SILENT);
  }

  /** What the gate would make of a cell without a map, were the field plainly worded. */
  private Stance byWording(String cell) {
    return worded == null ? Stance.SILENT : read(worded, cell);
  }

  private Stance read(ConsentField field, String cell) {
    String answer = ConsentQuestions.answerOf(column, cell);
    return answer == null ? Stance.SILENT : words.obeyed(new ConsentFields.Answer(field, answer));
  }

  private @Nullable Stance listed(String cell) {
    String term = row == null ? null : termOf(row, column, cell);
    return term == null ? null : meaningOf(term, isWithdrawal());
  }

  /** The term that a row lists for a cell. A box's own row may call its two states 1 and 0. */
  public static @Nullable String termOf(FieldMapping row, ExportColumn column, String cell) {
    Map<String, String> terms = row.choices();
    if (column.role() != ExportColumn.Role.CHECKBOX) {
      return terms.get(cell);
    }
    boolean alone = row.field().equals(column.name());
    if (cell.equals("1")) {
      return terms.getOrDefault(column.code(), alone ? terms.get("1") : null);
    }
    return alone && cell.equals("0") && !column.code().equals("0") ? terms.get("0") : null;
  }

  /** What a term of the map's choices means, or null if it is none. */
  static @Nullable Stance meaningOf(String term, boolean withdrawal) {
    return switch (term.toLowerCase(Locale.ROOT)) {
      case "" -> Stance.SILENT;
      case "withdrawn" -> Stance.WITHDRAWN;
      case "permit" -> withdrawal ? Stance.SILENT : Stance.GIVEN;
      case "deny" -> withdrawal ? Stance.WITHDRAWN : Stance.REFUSED;
      case "yes", "y" -> withdrawal ? Stance.WITHDRAWN : Stance.GIVEN;
      case "no", "n" -> withdrawal ? Stance.SILENT : Stance.REFUSED;
      default -> null;
    };
  }

  static boolean isEnd(Stance stance) {
    return stance == Stance.REFUSED || stance == Stance.WITHDRAWN;
  }
}
