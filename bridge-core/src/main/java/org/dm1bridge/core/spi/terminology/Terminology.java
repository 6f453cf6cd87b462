package org.dm1bridge.core.spi.terminology;

import com.google.common.base.Suppliers;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.Names;

/** The code systems and code lists of a run. Thread-safe. */
public final class Terminology {
  private static final String LISTS = "terminology/codes";

  private final MappingFiles files;
  private final CodeSystems systems;
  private final Map<String, CodeList> lists = new ConcurrentHashMap<>();
  private final Supplier<AbsenceTerms> absence;

  public Terminology(MappingFiles files) {
    this.files = files;
    systems = new CodeSystems(files.rows("terminology/systems.csv"));
    absence =
        Suppliers.memoize(() -> new AbsenceTerms(files.rows("terminology/absence.csv"), systems));
  }

  /** The codes and words that state an absence. */
  public AbsenceTerms absence() {
    return absence.get();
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
