package org.dm1bridge.core.spi.terminology;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.text.Names;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Condition;
import org.hl7.fhir.r4.model.codesystems.ConditionVerStatus;

/** The code systems and code lists of a run. Thread-safe. */
public final class Terminology {
  private static final String LISTS = "terminology/codes";

  private final MappingFiles files;
  private final CodeSystems systems;
  private final Map<String, CodeList> lists = new ConcurrentHashMap<>();
  private final Map<String, Cue> cues = new ConcurrentHashMap<>();
  private final Supplier<AbsenceTerms> absence;

  private final Map<Class<?>, Compiled> compiled = new HashMap<>();

  private record Compiled(Object settings, Object tables) {}

  public Terminology(MappingFiles files) {
    this.files = files;
    systems = new CodeSystems(files.rows("terminology/systems.csv"));
    absence = Suppliers.memoize(() -> new AbsenceTerms(files, systems));
  }

  /** The codes and words that state an absence. */
  public AbsenceTerms absence() {
    return absence.get();
  }

  /**
   * The cue of this name.
   *
   * @throws BridgeException that names the nearest, if there is none
   */
  public Cue cue(String name) {
    return cues.computeIfAbsent(name, this::loadCue);
  }

  private Cue loadCue(String name) {
    List<TableRow> all = files.rows("terminology/cues.csv");
    List<TableRow> rows = all.stream().filter(row -> row.get("cue").equals(name)).toList();
    if (rows.isEmpty()) {
      String hint = Names.didYouMean(name, all.stream().map(row -> row.get("cue")).toList());
      throw new BridgeException(
          "table-mistake", "there is no cue \"" + name + "\" in terminology/cues.csv." + hint);
    }
    return new Cue(rows, all, systems);
  }

  /**
   * Whether a Condition's code can be taken for the subject's own. It cannot if it states an
   * absence, is family history, or has a text that denies it and is not confirmed.
   */
  public boolean isOwnDiagnosis(Condition condition) {
    CodeableConcept code = condition.getCode();
    Cue family = cue("family-history");
    return !absence().isStatedBy(code)
        && (!absence().deniesItsCode(code) || isConfirmed(condition))
        && !family.isIn(code)
        && !(condition.hasCategory() && condition.getCategory().stream().anyMatch(family::isIn));
  }

  private static boolean isConfirmed(Condition condition) {
    ConditionVerStatus confirmed = ConditionVerStatus.CONFIRMED;
    return condition.hasVerificationStatus()
        && condition.getVerificationStatus().hasCoding(confirmed.getSystem(), confirmed.toCode());
  }

  /**
   * Tables that are compiled from these files, once for all who ask with equal settings. They must
   * be thread-safe, and must keep nothing that changes a later result.
   *
   * @param settings all else that the tables depend on. Only the last tables of a type are kept.
   */
  public <T> T compiled(Class<T> type, Object settings, Supplier<T> compiler) {
    synchronized (compiled) {
      Compiled known = compiled.get(type);
      if (known == null || !known.settings().equals(settings)) {
        known = new Compiled(settings, compiler.get());
        compiled.put(type, known);
      }
      return type.cast(known.tables());
    }
  }

  public MappingFiles files() {
    return files;
  }

  public CodeSystems systems() {
    return systems;
  }

  /**
   * The code list of this name.
   *
   * @throws BridgeException that names the nearest, if there is none
   */
  public CodeList list(String name) {
    return lists.computeIfAbsent(name, this::load);
  }

  private CodeList load(String name) {
    String file = LISTS + "/" + name + ".csv";
    if (!name.matches("[\\w.-]+") || files.find(file) == null) {
      List<String> known =
          files.list(LISTS).stream()
              .map(found -> found.substring(LISTS.length() + 1).replace(".csv", ""))
              .toList();
      throw new BridgeException(
          "table-mistake",
          "there is no code list \""
              + name
              + "\" in "
              + LISTS
              + "."
              + Names.didYouMean(name, known));
    }
    return new CodeList(name, files.rows(file), systems);
  }
}
