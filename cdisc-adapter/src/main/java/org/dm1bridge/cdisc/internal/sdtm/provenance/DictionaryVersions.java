package org.dm1bridge.cdisc.internal.sdtm.provenance;

import com.google.common.collect.SortedSetMultimap;
import com.google.common.collect.TreeMultimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.dm1bridge.cdisc.internal.dataset.Provenance.Dictionary;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.tabular.MappingTable;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;

/** The versions that the source and the study file give for cdisc/define/dictionaries.csv. */
final class DictionaryVersions {
  private static final int MOST_VERSIONS = 50;

  /** A coding in a dictionary. Its version is "" if it states none. */
  record Use(String dictionary, String version) {}

  private final Study study;
  private final List<TableRow> table;
  private final Map<String, String> namesBySystem = new HashMap<>();
  private final SortedSetMultimap<String, String> versions = TreeMultimap.create();

  DictionaryVersions(Run run) {
    study = run.study();
    table = run.mappings().builtInRows("cdisc/define/dictionaries.csv");
    for (TableRow row : table) {
      if (!row.get("system").isEmpty()) {
        namesBySystem.put(run.terminology().systems().urlIn(row, "system"), row.get("name"));
      }
    }
  }

  /** Finds the codings behind a row's dictionary variables. Thread-safe. */
  void find(SdtmRow row, Set<Use> uses) {
    if (row.domain().isFindings()) {
      if (row.has("--LOINC") && row.resource() instanceof Observation observation) {
        observation.getCode().getCoding().forEach(coding -> note(coding, uses));
      }
    } else if (row.has("--DECOD") || row.has("--PTCD")) {
      Elements.walk(row.resource(), Coding.class, coding -> note(coding, uses));
    }
  }

  private void note(Coding coding, Set<Use> uses) {
    String name = namesBySystem.get(coding.getSystem());
    if (name != null) {
      uses.add(new Use(name, Objects.requireNonNullElse(coding.getVersion(), "").strip()));
    }
  }

  void add(Use use) {
    SortedSet<String> seen = versions.get(use.dictionary());
    seen.add(use.version());
    if (seen.size() > MOST_VERSIONS) {
      seen.remove(seen.last());
    }
  }

  List<Dictionary> dictionaries() {
    List<Dictionary> dictionaries = new ArrayList<>();
    for (TableRow row : table) {
      String name = row.get("name");
      SortedSet<String> stated = new TreeSet<>(versions.get(name));
      String ofStudy = study.dictionaryVersion(name);
      if (ofStudy != null) {
        stated.add(ofStudy);
      }
      boolean named = !stated.isEmpty() || !study.files(row.get("files")).isEmpty();
      stated.remove("");
      dictionaries.add(
          new Dictionary(
              name,
              row.get("href"),
              MappingTable.words(row.get("variables")),
              String.join(", ", stated),
              named,
              row.get("unversioned").equals("warning")));
    }
    return dictionaries;
  }
}
