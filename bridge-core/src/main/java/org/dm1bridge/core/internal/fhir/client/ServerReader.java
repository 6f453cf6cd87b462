package org.dm1bridge.core.internal.fhir.client;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dm1bridge.core.internal.cohort.CohortFilter;
import org.dm1bridge.core.internal.fhir.read.ResourceCollector;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.account.Account;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.Fhir;

/** Fetches from a server what the tables need about the cohort, and nothing about anyone else. */
public final class ServerReader implements FhirFiles.Handler {

  private static final String PAGE = "_count=200";
  private static final Pattern SHARED_REFERENCE =
      Pattern.compile(
          "\"reference\"\\s*:\\s*\"([^\"]*?(?:Medication|Substance|Organization|Practitioner|Device)\\\\?/[^\"]+)\"");

  private final FhirClient server;
  private final Run run;
  private final ResourceCollector collector;
  private final ServerCapabilities offered;
  private final Set<String> patients = new TreeSet<>();
  private final Map<String, Set<String>> referenced = new TreeMap<>();
  private final Set<String> patientsDevices = new HashSet<>();
  private final Set<String> questionnaires = new HashSet<>();
  private boolean recordsConsent;
  private boolean oneByOne;
  private boolean hasOwnPatients;
  private boolean hasSdtm;
  private boolean hasDevices;

  private ServerReader(FhirClient server, Run run, ResourceCollector collector) {
    this.server = server;
    this.run = run;
    this.collector = collector;
    offered = ServerCapabilities.of(server);
  }

  /**
   * The study's cohort, or everyone if it names no conditions. The server may be closed afterwards.
   */
  public static Source open(FhirClient server, Run run) throws IOException {
    try (ResourceCollector collector = new ResourceCollector(run)) {
      ServerReader reader = new ServerReader(server, run, collector);
      List<CohortFilter.Wanted> conditions =
          new CohortFilter(run.study(), run.terminology()).conditions();
      if (conditions.isEmpty()) {
        reader.fetchEveryone();
      } else {
        reader.fetchPatients(reader.patientsWith(conditions));
        reader.countTheRest();
      }
      reader.fetchStudyRows();
      return reader.finish();
    }
  }

  /** The patients with these ids on the server, as far as they exist. */
  public static Source open(FhirClient server, Run run, Collection<String> patientIds)
      throws IOException {
    try (ResourceCollector collector = new ResourceCollector(run)) {
      ServerReader reader = new ServerReader(server, run, collector);
      reader.fetchPatients(patientIds);
      return reader.finish();
    }
  }

  /** The types of resource that a server must give for a subject, the Patient first. */
  public static List<String> types(Run run) {
    AllowList allowed = new AllowList(run.mappings());
    return allowed.types(AllowList.Role.SUBJECT).stream()
        .filter(type -> !allowed.mayBeRefused(type))
        .sorted(Comparator.comparing(type -> !type.equals("Patient")))
        .toList();
  }

  /** The types that are read for a subject unless the server refuses them. */
  public static List<String> refusableTypes(Run run) {
    AllowList allowed = new AllowList(run.mappings());
    return allowed.types(AllowList.Role.SUBJECT).stream().filter(allowed::mayBeRefused).toList();
  }

  /**
   * The further types that are read where the product wrote the Patients. A hospital is not asked
   * for them.
   */
  public static List<String> tabulatedTypes(Run run) {
    return new AllowList(run.mappings()).types(AllowList.Role.TABULATED);
  }

  private void fetchTabulated() {
    fetchIfAllowed(hasOwnPatients ? tabulatedTypes(run) : List.of());
  }

  private void fetchIfAllowed(List<String> types) {
    List<String> references = patients.stream().map(id -> "Patient/" + id).toList();
    for (String type : types) {
      boolean before = oneByOne;
      run.options().progress().update("Fetching " + type, 0, 0);
      ifAllowed(type, () -> searchBy(type, "patient", references));
      // A refused type does not show that the server takes no lists.
      oneByOne = before;
    }
  }

  /**
   * What SDTM input had that is no subject's: the trial design, the devices and the shapes of the
   * datasets.
   */
  private void fetchStudyRows() {
    FhirFiles.Handler rows =
        raw -> {
          if (raw.isFromRow() && raw.subjectId() == null) {
            collector.resource(raw);
          }
        };
    for (String type : hasSdtm ? List.of("PlanDefinition", "Device", "Basic") : List.<String>of()) {
      ifAllowed(type, () -> server.search(type + "?" + PAGE, rows));
    }
  }

  private void ifAllowed(String type, Runnable search) {
    try {
      if (offered.has(type)) {
        search.run();
      }
    } catch (HttpStatusException e) {
      if (!e.isUnsupported()) {
        throw e;
      }
      run.report(
          Finding.warning(
                  "resource-type-refused",
                  "The server refused the search for this type, so whatever it holds in it is missing. Let the client read it.")
              .in(type));
    }
  }

  private void fetchEveryone() throws IOException {
    List<String> types = types(run).stream().filter(offered::has).toList();
    List<String> further = refusableTypes(run).stream().filter(offered::has).toList();
    boolean whole = export(Stream.concat(types.stream(), further.stream()).toList());
    if (whole || (!further.isEmpty() && export(types))) {
      // R4 puts no Device in a patient's compartment, so an export of patients may lack them.
      fetchIfAllowed(
          further.stream()
              .filter(type -> !whole || (type.equals("Device") && !hasDevices))
              .toList());
      // A Consent that names no patient is in no patient's export.
      fetchConsents(id -> false);
      fetchTabulated();
      return;
    }
    server.search("Patient?" + PAGE, this);
    fetchDetails(id -> true);
  }

  private boolean export(List<String> types) throws IOException {
    return !offered.export().isEmpty()
        && new BulkExport(server, run).read(offered.export(), types, this);
  }

  private void fetchPatients(Collection<String> ids) {
    searchBy("Patient", "_id", new TreeSet<>(ids));
    fetchDetails(patients::contains);
  }

  /** Systems' URLs vary, and a token search has no wildcard, so the codes are matched here. */
  private Set<String> patientsWith(List<CohortFilter.Wanted> conditions) {
    Set<String> ids = new TreeSet<>();
    for (CohortFilter.Wanted wanted : conditions) {
      String code =
          wanted.isPrefix()
              ? FhirClient.token(wanted.system(), "")
              : FhirClient.anyOf(List.of(wanted.code()));
      server.search(
          "Condition?code=" + code + "&" + PAGE,
          raw -> {
            String id = raw.subjectId();
            if (id != null && hasCodeStartingWith(raw, wanted.code())) {
              ids.add(id);
            }
          });
    }
    return ids;
  }

  private boolean hasCodeStartingWith(RawResource condition, String start) {
    return server.json(condition.bytes()).path("code").findValuesAsText("code").stream()
        .anyMatch(code -> code.regionMatches(true, 0, start, 0, start.length()));
  }

  /** Counts the patients outside the cohort for the attrition table, without reading them. */
  private void countTheRest() throws IOException {
    long total;
    try {
      total = server.get("Patient?_summary=count").path("total").asLong(-1);
    } catch (HttpStatusException e) {
      total = -1;
    }
    if (total < 0) {
      run.report(
          Finding.info(
              "patients-not-counted",
              "The server does not tell how many patients it has, so those without the cohort's conditions are not counted."));
    }
    Account unread = Account.ofUnread(CohortFilter.NO_CONDITION);
    for (long left = total - patients.size(); left > 0; left--) {
      run.tally().add(unread);
    }
  }

  private void fetchDetails(Predicate<String> isWanted) {
    boolean hasConsents = fetchConsents(isWanted);
    List<String> references = patients.stream().map(id -> "Patient/" + id).toList();
    for (String type : types(run)) {
      if (offered.has(type)
          && !type.equals("Patient")
          && !(hasConsents && type.equals("Consent"))) {
        run.options().progress().update("Fetching " + type, 0, 0);
        boolean byPatient =
            Fhir.context().getResourceDefinition(type).getSearchParam("patient") != null;
        searchBy(type, byPatient ? "patient" : "subject", references);
      }
    }
    fetchIfAllowed(refusableTypes(run));
    fetchTabulated();
  }

  /**
   * Looks at every Consent, since any tells that the source records consent, and a refusal may name
   * no patient.
   *
   * @return false if the server gives them only patient by patient
   */
  private boolean fetchConsents(Predicate<String> isWanted) {
    FhirFiles.Handler handler =
        raw -> {
          String id = raw.subjectId();
          if (id == null || isWanted.test(id)) {
            resource(raw);
          } else if (!recordsConsent) {
            recordsConsent = collector.isResearchConsent(raw);
          }
        };
    return !offered.has("Consent") || ifSupported(() -> server.search("Consent?" + PAGE, handler));
  }

  private static boolean ifSupported(Runnable search) {
    try {
      search.run();
      return true;
    } catch (HttpStatusException e) {
      if (!e.isUnsupported()) {
        throw e;
      }
      return false;
    }
  }

  /** Searches for several values at once, or one by one on a server that takes no list. */
  private void searchBy(String type, String parameter, Collection<String> values) {
    for (List<String> some : Iterables.partition(values, FhirClient.IDS_PER_SEARCH)) {
      Consumer<List<String>> search =
          any ->
              server.search(
                  type + "?" + parameter + "=" + FhirClient.anyOf(any) + "&" + PAGE, this);
      if (oneByOne || some.size() == 1 || !ifSupported(() -> search.accept(some))) {
        oneByOne |= some.size() > 1;
        some.forEach(one -> search.accept(List.of(one)));
      }
    }
  }

  @Override
  public void broken(String file, int line, String text) throws IOException {
    collector.broken(file, line, text);
  }

  /** Collects a resource, and notes the shared resources that it needs. */
  @Override
  public void resource(RawResource raw) throws IOException {
    hasSdtm = hasSdtm || (hasOwnPatients && raw.text().contains("sdtm-variable"));
    hasDevices |= raw.type().equals("Device");
    if (raw.type().equals("Device") && raw.subjectId() != null) {
      patientsDevices.add(raw.id());
    } else if (raw.type().equals("Patient")) {
      patients.add(raw.id());
      hasOwnPatients = hasOwnPatients || raw.pseudonyms().findAny().isPresent();
    } else if (raw.type().equals("QuestionnaireResponse")) {
      questionnaires.add(
          server.json(raw.bytes()).path("questionnaire").asText().split("\\|", -1)[0]);
    }
    for (Matcher found = SHARED_REFERENCE.matcher(raw.text()); found.find(); ) {
      String reference = found.group(1).replace("\\/", "/");
      String alias = ReferenceAliases.of(reference);
      String type = ReferenceAliases.typeOf(alias);
      String id = alias.substring(alias.indexOf('/') + 1);
      boolean here =
          !reference.contains("://")
              || server.connection().isOwn(server.connection().resolve(reference));
      // A hospital's own staff are known by their ids alone.
      if (here
          && offered.has(type)
          && (type.equals("Medication")
              || type.equals("Substance")
              || type.equals("Organization")
              || (type.equals("Device")
                  && (raw.type().equals("DeviceUseStatement") || raw.type().equals("Procedure")))
              || (type.equals("Practitioner") && Pseudonyms.isDerivedId(id)))) {
        referenced.computeIfAbsent(type, unused -> new TreeSet<>()).add(id);
      }
    }
    collector.resource(raw);
  }

  /** The devices that procedures and statements name, if they are not another patient's. */
  private void fetchNamedDevices() {
    Set<String> ids = Objects.requireNonNullElse(referenced.remove("Device"), Set.of());
    FhirFiles.Handler nobodys =
        raw -> {
          if (raw.subject().isEmpty()) {
            collector.resource(raw);
          }
        };
    for (String id : Sets.difference(ids, patientsDevices)) {
      ifSupported(() -> server.search("Device?_id=" + FhirClient.anyOf(List.of(id)), nobodys));
    }
  }

  private Source finish() throws IOException {
    fetchNamedDevices();
    // A Medication may name further ones as its ingredients.
    Set<String> asked = new HashSet<>();
    for (int before = -1; before < asked.size(); ) {
      before = asked.size();
      for (String type : List.copyOf(referenced.keySet())) {
        List<String> ids = new ArrayList<>(referenced.getOrDefault(type, Set.of()));
        ids.removeIf(id -> !asked.add(type + "/" + id));
        ifSupported(() -> searchBy(type, "_id", ids));
      }
    }
    if (!questionnaires.isEmpty() && offered.has("Questionnaire")) {
      // A registry's forms are needed even where nobody has filled them in.
      boolean registry = questionnaires.stream().anyMatch(url -> url.startsWith(Fhir.BASE));
      FhirFiles.Handler handler =
          raw -> {
            String url = server.json(raw.bytes()).path("url").asText();
            if (questionnaires.contains(url) || (registry && url.startsWith(Fhir.BASE))) {
              collector.resource(raw);
            }
          };
      ifSupported(() -> server.search("Questionnaire?" + PAGE, handler));
    }
    run.tally().input(server.connection().name(), "FHIR server");
    return collector.finish(recordsConsent);
  }
}
