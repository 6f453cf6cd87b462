package org.dm1bridge.core.internal.fhir.read;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.io.function.Uncheck;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.consent.ConsentClassifier;
import org.dm1bridge.core.internal.fhir.normalise.ResourceParser;
import org.dm1bridge.core.internal.fhir.read.SpillEntry.Kind;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.hub.SubjectFailure;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;

/**
 * The first pass over FHIR input: spills each resource to disk, and indexes it by the reference to
 * its subject. One thread feeds it and then {@linkplain #finish finishes} it.
 */
public final class ResourceCollector implements FhirFiles.Handler, Closeable {
  private static final int LARGEST_BATCH = 4096;

  final Run run;
  final AllowList allowed;
  final ConsentClassifier consents;
  final ResourceSpillFile spill;
  final OrphanAccounting orphans;

  /** By a patient's alias: each Patient that has it, and the resources that use it. */
  final SortedSpool byAlias;

  /** By key: what belongs to no subject, or is of a type that is not read. */
  final SortedSpool others;

  /** By server and key: what has a version, or deletes one. */
  final SortedSpool stamped;

  private final ReleaseDetector releases;
  private final ResourceParser parser = new ResourceParser();

  /** Consecutive resources of one subject, which are indexed as one record. */
  private final List<SpillEntry> batch = new ArrayList<>();

  private String batchAlias = "";
  private boolean handedOver;
  private boolean morePages;
  private boolean lastPage;

  public ResourceCollector(Run run) throws IOException {
    this.run = run;
    allowed = new AllowList(run.mappings());
    consents = new ConsentClassifier(run.terminology());
    releases = new ReleaseDetector(run.mappings());
    orphans = new OrphanAccounting(run);
    byAlias = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    others = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    stamped = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    spill = new ResourceSpillFile(run.scratch());
  }

  public void read(InputFile file) throws IOException {
    boolean earlier = morePages;
    morePages = false;
    spill.startFile(file);
    FhirFiles.scan(file, this);
    lastPage |= !morePages;
    morePages |= earlier;
    releases.endFile();
  }

  @Override
  public void resource(RawResource raw, FhirFiles.Outline outline) throws IOException {
    String release = releases.of(raw, outline);
    if (release == null) {
      collect(raw, outline.elements().contains("contained") && containsConsent(raw));
    } else if (raw.type().equals("Consent")) {
      throw new BridgeException(
          "other-fhir-release",
          raw.where()
              + ": this Consent is FHIR "
              + release
              + ", and may be a refusal. DM1 Bridge reads FHIR R4. Export the data as R4.");
    } else {
      orphans.reject(
          raw,
          Finding.error(
              "other-fhir-release",
              "This resource is FHIR " + release + ", and only R4 is read. Export it as R4."));
    }
  }

  @Override
  public void resource(RawResource raw) throws IOException {
    collect(raw, containsConsent(raw));
  }

  /** Whether a Consent that is not taken in shows that the source records research consent. */
  public boolean isResearchConsent(RawResource raw) {
    return !(parser.parse(raw, false).resource() instanceof Consent consent)
        || SubjectFailure.recover(() -> consents.isAboutResearch(consent), error -> true);
  }

  /** A container that cannot be parsed counts, since the Consent within it may be a refusal. */
  private boolean containsConsent(RawResource raw) {
    if (raw.type().equals("Consent") || !raw.mayContainConsent()) {
      return false;
    }
    Resource container = parser.parse(raw, false).resource();
    return container == null || !ConsentClassifier.consentsIn(container).isEmpty();
  }

  /** What contains a Consent goes to its subject, even if no table reads the container. */
  private void collect(RawResource raw, boolean containsConsent) throws IOException {
    AllowList.Role role = roleOf(raw, allowed);
    if (role != AllowList.Role.SUBJECT && !containsConsent && !isWithdrawal(raw)) {
      boolean parsed =
          role == AllowList.Role.SHARED
              || role == AllowList.Role.STUDY
              || (role == AllowList.Role.PROTOCOL && Pseudonyms.isDerivedId(raw.id()));
      SpillEntry entry = spill.put(parsed ? raw : raw.withoutText(), Kind.OTHER);
      others.add(raw.id().isEmpty() ? raw.key() + " " + entry.number() : raw.key(), entry.encode());
    } else if (raw.type().equals("Patient")) {
      SpillEntry entry = spillVersioned(raw, Kind.PATIENT);
      byAlias.add(PatientResolver.keyOf(raw), entry.encode());
      for (String alias : raw.aliases()) {
        byAlias.add(alias, entry.encode());
      }
    } else {
      String alias =
          raw.subject().startsWith("#")
              ? SubjectFailure.recover(
                  () -> Uncheck.apply(this::containedSubject, raw), error -> "")
              : raw.subjectAlias();
      if (!alias.equals(batchAlias) || batch.size() == LARGEST_BATCH) {
        flush();
        batchAlias = alias;
      }
      boolean isConsent = containsConsent || raw.type().equals("Consent");
      batch.add(spillVersioned(raw, isConsent ? Kind.CONSENT : Kind.OTHER));
    }
  }

  /** This goes to its subject even if no table reads it, so that the warning can name them. */
  private boolean isWithdrawal(RawResource raw) {
    return raw.type().equals("ResearchSubject")
        && SubjectReader.hasLeftStudy(parser.parse(raw, false).resource());
  }

  private SpillEntry spillVersioned(RawResource raw, Kind kind) throws IOException {
    SpillEntry entry = spill.put(raw, kind);
    if (ResourceVersions.isStamped(raw) && ResourceVersions.hasLastingId(raw)) {
      stamped.add(ReferenceAliases.serverOf(raw.fullUrl()) + raw.key(), entry.encode());
    }
    return entry;
  }

  /** A contained Patient is the one that has its identifier, or else a subject of its own. */
  private String containedSubject(RawResource raw) throws IOException {
    if (parser.parse(raw, false).resource() instanceof DomainResource container) {
      for (Resource contained : container.getContained()) {
        if (contained instanceof Patient patient
            && raw.subject().equals(References.localName(patient))) {
          Identifier known = patient.getIdentifierFirstRep();
          String alias =
              isNotBlank(known.getValue())
                  ? ReferenceAliases.byIdentifier(
                      "Patient",
                      Objects.requireNonNullElse(known.getSystem(), "") + "|" + known.getValue())
                  : "Patient/" + ResourceIds.of(raw.key(), raw.text());
          patient.setId(ResourceIds.of(alias));
          RawResource lifted = RawResource.of(raw.file(), raw.line(), patient);
          byAlias.add(alias, spill.put(lifted, Kind.CONTAINED_PATIENT).encode());
          return alias;
        }
      }
    }
    return "";
  }

  @Override
  public void morePages() {
    morePages = true;
  }

  @Override
  public void deleted(RawResource raw) throws IOException {
    AllowList.Role role = allowed.role(raw.type());
    if (ResourceVersions.isStamped(raw)
        && (role == AllowList.Role.SUBJECT || role == AllowList.Role.TABULATED)) {
      spillVersioned(raw, Kind.OTHER);
    } else {
      run.report(
          raw.locate(
              Finding.warning(
                  "deletion-not-applied",
                  "A bundle entry that deletes a resource was passed over. Export the resources as they now are.")));
    }
  }

  @Override
  public void broken(String file, int line, String text) throws IOException {
    if (text.contains("\"Consent\"")
        || file.substring(file.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT).contains("consent")) {
      throw new BridgeException(
          "unreadable-consent",
          file
              + ":"
              + line
              + ": this Consent cannot be read, and may be a refusal. Mend its JSON.");
    }
    orphans.reject(
        RawResource.malformed(file, line),
        Finding.error(
            "invalid-resource",
            "This is not well-formed JSON with a resourceType, so it was not read. Mend it in the source."));
  }

  private void flush() throws IOException {
    if (!batch.isEmpty()) {
      byAlias.add(batchAlias, SpillEntry.encode(batch));
      batch.clear();
    }
  }

  /**
   * Groups what was taken in by subject.
   *
   * @param recordsConsent whether the source is known to record consent, whatever was taken in
   * @throws BridgeException if a refusal of consent cannot be tied to a subject
   */
  public Source finish(boolean recordsConsent) throws IOException {
    flush();
    releases.endInput();
    if (morePages && !lastPage) {
      run.report(
          Finding.warning(
              "more-pages",
              "The input is a search result that links to a further page, so it may be incomplete. Save every page, or name the server as the input."));
    }
    spill.seal();
    Source source = new PatientResolver(this, recordsConsent).toSource();
    handedOver = true;
    return source;
  }

  @Override
  public void close() throws IOException {
    try (byAlias;
        others;
        stamped) {
      if (!handedOver) {
        spill.close();
      }
    }
  }

  /** What is done with a resource. A row of a table that names no patient is the study's. */
  static AllowList.Role roleOf(RawResource raw, AllowList allowed) {
    AllowList.Role role = allowed.role(raw.type());
    boolean mayBeStudys = raw.type().equals("Basic") || raw.type().equals("Device");
    if ((role != AllowList.Role.TABULATED && !mayBeStudys) || !raw.isFromRow()) {
      return role == AllowList.Role.SUBJECT && raw.subject().isEmpty()
          ? roleWithoutPatient(raw.type())
          : role;
    }
    return mayBeStudys && (raw.subject().isEmpty() || raw.subject().contains("Device/"))
        ? AllowList.Role.STUDY
        : AllowList.Role.SUBJECT;
  }

  /** A device or a specimen may be nobody's, and a device is then read for whoever names it. */
  private static AllowList.Role roleWithoutPatient(String type) {
    return switch (type) {
      case "Device" -> AllowList.Role.SHARED;
      case "Specimen" -> AllowList.Role.NONE;
      default -> AllowList.Role.SUBJECT;
    };
  }
}
