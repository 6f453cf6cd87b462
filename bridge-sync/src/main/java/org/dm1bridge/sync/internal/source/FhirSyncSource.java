package org.dm1bridge.sync.internal.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.app.text.Plural;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.core.internal.fhir.client.HttpStatusException;
import org.dm1bridge.core.internal.fhir.client.ServerReader;
import org.dm1bridge.core.internal.fhir.read.ResourceCollector;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.jspecify.annotations.Nullable;

/** Reads a FHIR server. {@code _lastUpdated} shows changes, and a list of ids shows deletions. */
public final class FhirSyncSource implements SyncSource {
  private static final String PAGE = "_count=500";
  private static final String PATIENT = "Patient/";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Endpoint.Server endpoint;
  private final Run run;
  private final FhirClient server;
  private final Map<String, String> ids = new LinkedHashMap<>();
  private final Map<String, String> keysByPseudonym = new HashMap<>();
  private final List<String> types = new ArrayList<>();
  private @Nullable String study;
  private Set<String> known = Set.of();
  private @Nullable Source source;

  public FhirSyncSource(Endpoint.Server endpoint, Run run) {
    this.endpoint = endpoint;
    this.run = run;
    study = endpoint.onlyStudy();
    server = ServerClients.fhir(endpoint, run.options().environment());
  }

  /** Passes over the records of other studies, apart from the subjects with these keys. */
  public void keepTo(String studyId, Set<String> keys) {
    study = Objects.requireNonNullElse(endpoint.onlyStudy(), studyId);
    known = keys;
  }

  @Override
  public String identity() {
    return endpoint.describe();
  }

  private String key(String id) {
    return run.key().hash(PATIENT + id);
  }

  @Override
  public Map<String, String> list() {
    Map<String, Long> contents = new HashMap<>();
    Set<String> others = new HashSet<>();
    server.search(
        "Patient?" + PAGE,
        patient -> {
          String key = key(patient.id());
          if (!known.contains(key) && isOfOtherStudy(patient)) {
            others.add(key);
            return;
          }
          ids.put(key, patient.id());
          contents.put(patient.id(), stamp(patient));
          patient.identifiers().stream()
              .filter(identifier -> identifier.startsWith(Fhir.PSEUDONYM + "|"))
              .forEach(
                  identifier ->
                      keysByPseudonym.put(identifier.substring(Fhir.PSEUDONYM.length() + 1), key));
        });
    if (!others.isEmpty()) {
      run.report(
          Finding.info("other-study", "Patients from another study's records were passed over.")
              .quoting(Plural.counted(others.size(), "patient")));
    }
    for (String type : ServerReader.types(run)) {
      if (!type.equals("Patient")
          && search(
              type,
              "",
              entry ->
                  contents.computeIfPresent(patientOf(entry), (id, sum) -> sum + stamp(entry)))) {
        types.add(type);
      }
    }
    Map<String, String> shapes = new LinkedHashMap<>();
    ids.forEach((key, id) -> shapes.put(key, run.key().hash(key + contents.get(id))));
    return shapes;
  }

  private boolean isOfOtherStudy(RawResource patient) throws IOException {
    if (study != null) {
      for (JsonNode extension : JSON.readTree(patient.bytes()).path("extension")) {
        if (extension.path("url").asText().equals(Fhir.RECORD_ID)) {
          return !new SubjectRecord(
                  Study.NONE.withDefaultId(study), extension.path("valueString").asText())
              .patient()
              .getIdPart()
              .equals(patient.id());
        }
      }
    }
    return false;
  }

  private static long stamp(RawResource entry) {
    return Fingerprints.number(entry.key() + " " + entry.version() + " " + entry.lastUpdated());
  }

  private static String patientOf(RawResource entry) {
    String subject =
        entry.type().equals("Patient")
            ? entry.key()
            : ResourceCollector.subjectAlias(entry.subject());
    return subject.startsWith(PATIENT) ? subject.substring(PATIENT.length()) : "";
  }

  /** Lists ids and subjects. False if the server does not offer this search. */
  private boolean search(String type, String filter, FhirFiles.Handler each) {
    String element =
        Stream.of("subject", "patient")
            .filter(name -> Fhir.context().getResourceDefinition(type).getChildByName(name) != null)
            .findFirst()
            .orElse("id");
    for (String elements : List.of("_elements=" + element + "&", "")) {
      try {
        server.search(type + "?" + filter + elements + PAGE, each);
        return true;
      } catch (HttpStatusException e) {
        if (e.status() != 400 && e.status() != 404) {
          throw e;
        }
      }
    }
    return false;
  }

  @Override
  public Set<String> changedSince(Instant time) {
    String filter =
        "_lastUpdated=ge"
            + time.minus(endpoint.link().overlap()).truncatedTo(ChronoUnit.SECONDS)
            + "&";
    Set<String> changed = new HashSet<>();
    for (String type : Stream.concat(Stream.of("Patient"), types.stream()).toList()) {
      if (!search(type, filter, entry -> changed.add(key(patientOf(entry))))) {
        return ids.keySet();
      }
    }
    // Nothing says who takes a medication that has changed.
    search("Medication", filter, entry -> changed.addAll(ids.keySet()));
    return changed;
  }

  @Override
  public List<Source> read(Set<String> keys) throws IOException {
    source =
        ServerReader.open(
            server, run, keys.stream().map(ids::get).filter(Objects::nonNull).toList());
    return List.of(source);
  }

  /**
   * The reader keeps an id that the product gave, and names a patient without a pseudonym by their
   * key.
   */
  @Override
  public String keyOf(SubjectRecord record) {
    String own = key(record.patient().getIdPart());
    return ids.containsKey(own)
        ? own
        : keysByPseudonym.getOrDefault(record.pseudonym(), record.pseudonym());
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(source, server);
  }
}
