package org.dm1bridge.sync.internal.source;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.engine.fhir.FhirServer;
import org.dm1bridge.core.engine.fhir.FhirServer.Match;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.study.Study;
import org.dm1bridge.core.spi.text.Plural;
import org.dm1bridge.sync.config.Endpoint;
import org.dm1bridge.sync.internal.client.ServerClients;
import org.dm1bridge.sync.internal.destination.ResourceParts;
import org.dm1bridge.sync.internal.state.Fingerprints;
import org.jspecify.annotations.Nullable;

/** Reads a FHIR server. {@code _lastUpdated} shows changes, and a list of ids shows deletions. */
public final class FhirSyncSource implements SyncSource {
  private static final String PAGE = "_count=500";
  private static final Set<Integer> REFUSALS = Set.of(403, 405, 422, 501);

  private final Endpoint.Server endpoint;
  private final Run run;
  private final FhirServer server;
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
    return run.key().hash("Patient/" + id);
  }

  @Override
  public Map<String, String> list() {
    Map<String, Long> stampSums = new HashMap<>();
    Set<String> others = new HashSet<>();
    server.search(
        "Patient?" + PAGE,
        patient -> {
          String key = key(patient.patientId());
          if (!known.contains(key) && isOfOtherStudy(patient)) {
            others.add(key);
            return;
          }
          ids.put(key, patient.patientId());
          stampSums.put(patient.patientId(), stamp(patient));
          patient.pseudonyms().forEach(pseudonym -> keysByPseudonym.put(pseudonym, key));
        });
    if (!others.isEmpty()) {
      run.report(
          Finding.info("other-study", "Patients from another study's records were passed over.")
              .quoting(Plural.counted(others.size(), "patient")));
    }
    Consumer<Match> addStamp =
        match -> stampSums.computeIfPresent(match.patientId(), (id, sum) -> sum + stamp(match));
    for (String type : FhirServer.subjectTypes(run)) {
      if (!type.equals("Patient") && search(type, "", addStamp)) {
        types.add(type);
      }
    }
    List<String> refusable = new ArrayList<>(FhirServer.refusableTypes(run));
    if (!keysByPseudonym.isEmpty()) {
      refusable.addAll(FhirServer.tabulatedTypes(run));
    }
    for (String type : refusable) {
      try {
        if (search(type, "", addStamp)) {
          types.add(type);
        }
      } catch (BridgeException e) {
        // Reading a subject warns of a type that the client may not see.
        if (!REFUSALS.contains(FhirServer.statusOf(e))) {
          throw e;
        }
      }
    }
    Map<String, String> shapes = new LinkedHashMap<>();
    ids.forEach((key, id) -> shapes.put(key, run.key().hash(key + stampSums.get(id))));
    return shapes;
  }

  /** Whether a Patient has a record id, but not the id that the study derives from it. */
  private boolean isOfOtherStudy(Match patient) {
    if (study != null) {
      for (JsonNode extension : ResourceParts.parse(patient.json()).path("extension")) {
        if (extension.path("url").asText().equals(Fhir.RECORD_ID)) {
          String recordId = extension.path("valueString").asText();
          SubjectRecord own = new SubjectRecord(Study.NONE.withDefaultId(study), recordId);
          return !own.patient().getIdPart().equals(patient.patientId());
        }
      }
    }
    return false;
  }

  private static long stamp(Match match) {
    return Fingerprints.number(match.key() + " " + match.version() + " " + match.lastUpdated());
  }

  /** Lists ids and subjects. False if the server does not offer this search. */
  private boolean search(String type, String filter, Consumer<Match> each) {
    String element =
        Stream.of("subject", "patient")
            .filter(name -> Fhir.context().getResourceDefinition(type).getChildByName(name) != null)
            .findFirst()
            .orElse("id");
    for (String elements : List.of("_elements=" + element + "&", "")) {
      try {
        server.search(type + "?" + filter + elements + PAGE, each);
        return true;
      } catch (BridgeException e) {
        if (FhirServer.statusOf(e) != 400 && FhirServer.statusOf(e) != 404) {
          throw e;
        }
      }
    }
    return false;
  }

  @Override
  public Set<String> changedSince(Instant time) {
    Instant since = time.minus(endpoint.link().overlap()).truncatedTo(ChronoUnit.SECONDS);
    String filter = "_lastUpdated=ge" + since + "&";
    Set<String> changed = new HashSet<>();
    for (String type : Stream.concat(Stream.of("Patient"), types.stream()).toList()) {
      if (!search(type, filter, match -> changed.add(key(match.patientId())))) {
        return ids.keySet();
      }
    }
    // Nothing says who takes a medication that has changed.
    search("Medication", filter, match -> changed.addAll(ids.keySet()));
    return changed;
  }

  @Override
  public List<Source> read(Set<String> keys) throws IOException {
    source = server.source(keys.stream().map(ids::get).filter(Objects::nonNull).toList(), run);
    return List.of(source);
  }

  /** A Patient keeps an id that the product gave. Without a pseudonym, its key serves as one. */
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
