package org.dm1bridge.core.internal.fhir.read;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.internal.consent.ConsentClassifier;
import org.dm1bridge.core.internal.fhir.normalise.ResourceParser;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.fhir.scan.ReferenceAliases;
import org.dm1bridge.core.internal.privacy.AllowList;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.ResourceIds;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.io.SortedSpool;
import org.hl7.fhir.r4.model.Consent;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;

/**
 * The first pass over FHIR input: shelves each resource under the name that it gives its subject.
 * One thread feeds it and then {@linkplain #finish finishes} it.
 */
public final class ResourceCollector implements FhirFiles.Handler, Closeable {
  private static final int LONGEST_RUN = 4096;

  final Run run;
  final AllowList allowed;
  final ConsentClassifier consents;
  final ResourceSpillFile shelf;
  final OrphanAccounting strays;

  /** By a patient's alias: each Patient that has it, and the resources that use it. */
  final SortedSpool byAlias;

  /** By key: what belongs to no subject, or is of a type that is not read. */
  final SortedSpool others;

  /** By server and key: what has a version, or deletes one. */
  final SortedSpool stamped;

  private final ReleaseDetector releases;
  private final ResourceParser parser = new ResourceParser();
  private final List<ResourceSpillFile.Place> waiting = new ArrayList<>();
  private String waitingFor = "";
  private boolean handedOver;
  private boolean morePages;
  private boolean lastPage;

  public ResourceCollector(Run run) throws IOException {
    this.run = run;
    allowed = new AllowList(run.mappings());
    consents = new ConsentClassifier(run.terminology());
    releases = new ReleaseDetector(run.mappings());
    strays = new OrphanAccounting(run);
    byAlias = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    others = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    stamped = new SortedSpool(run.scratch(), Comparator.naturalOrder());
    shelf = new ResourceSpillFile(run.scratch());
  }

  public void read(InputFile file) throws IOException {
    boolean earlier = morePages;
    morePages = false;
    shelf.from(file);
    FhirFiles.scan(file, this);
    lastPage |= !morePages;
    morePages |= earlier;
    releases.endFile();
  }

  @Override
  public void resource(RawResource entry, FhirFiles.Outline outline) throws IOException {
    String release = releases.of(entry, outline);
    if (release == null) {
      take(entry, outline.elements().contains("contained") && containsConsent(entry));
    } else if (entry.type().equals("Consent")) {
      throw new BridgeException(
          entry.file()
              + ":"
              + entry.line()
              + ": this Consent is FHIR "
              + release
              + ", and may be a refusal. DM1 Bridge reads FHIR R4. Export the data as R4.");
    } else {
      strays.reject(
          entry,
          Finding.error(
              "other-fhir-release",
              "This resource is FHIR " + release + ", and only R4 is read. Export it as R4."));
    }
  }

  @Override
  public void resource(RawResource entry) throws IOException {
    take(entry, containsConsent(entry));
  }

  /** Whether a Consent that is not taken in shows that the source records research consent. */
  public boolean isResearchConsent(RawResource entry) {
    return !(parser.parse(entry, false).resource() instanceof Consent consent)
        || consents.isAboutResearch(consent);
  }

  /** A container that cannot be parsed counts, since the Consent within it may be a refusal. */
  private boolean containsConsent(RawResource entry) {
    if (entry.type().equals("Consent") || !entry.mayContainConsent()) {
      return false;
    }
    Resource container = parser.parse(entry, false).resource();
    return container == null || !ConsentClassifier.consentsIn(container).isEmpty();
  }

  /** What contains a Consent goes to its subject, even if no table reads the container. */
  private void take(RawResource entry, boolean containsConsent) throws IOException {
    AllowList.Role role = allowed.role(entry.type());
    if (role != AllowList.Role.SUBJECT && !containsConsent && !isWithdrawal(entry)) {
      boolean parsed =
          role == AllowList.Role.SHARED
              || role == AllowList.Role.STUDY
              || (role == AllowList.Role.PROTOCOL && Pseudonyms.isDerivedId(entry.id()));
      ResourceSpillFile.Place place =
          shelf.put(parsed ? entry : entry.withoutText(), ResourceSpillFile.Kind.OTHER);
      others.add(
          entry.id().isEmpty() ? entry.key() + " " + place.number() : entry.key(), encode(place));
    } else if (entry.type().equals("Patient")) {
      ResourceSpillFile.Place place = shelve(entry, ResourceSpillFile.Kind.PATIENT);
      byAlias.add(PatientResolver.keyOf(entry), encode(place));
      for (String alias : entry.aliases()) {
        byAlias.add(alias, encode(place));
      }
    } else {
      String alias =
          entry.subject().startsWith("#") ? containedSubject(entry) : subjectAlias(entry.subject());
      if (!alias.equals(waitingFor) || waiting.size() == LONGEST_RUN) {
        flush();
        waitingFor = alias;
      }
      waiting.add(
          shelve(
              entry,
              containsConsent || entry.type().equals("Consent")
                  ? ResourceSpillFile.Kind.CONSENT
                  : ResourceSpillFile.Kind.OTHER));
    }
  }

  /** This goes to its subject even if no table reads it, so that the warning can name them. */
  private boolean isWithdrawal(RawResource entry) {
    return entry.type().equals("ResearchSubject")
        && SubjectReader.hasLeftStudy(parser.parse(entry, false).resource());
  }

  /** The alias of the patient that a reference means. A bare id is taken for a Patient's. */
  public static String subjectAlias(String reference) {
    String alias = ReferenceAliases.of(reference);
    return alias.isEmpty() || alias.contains(":") || !ReferenceAliases.typeOf(alias).isEmpty()
        ? alias
        : "Patient/" + alias;
  }

  private ResourceSpillFile.Place shelve(RawResource entry, ResourceSpillFile.Kind kind)
      throws IOException {
    ResourceSpillFile.Place place = shelf.put(entry, kind);
    if (ResourceVersions.isStamped(entry) && ResourceVersions.hasLastingId(entry)) {
      stamped.add(ReferenceAliases.serverOf(entry.fullUrl()) + entry.key(), encode(place));
    }
    return place;
  }

  /** A contained Patient is the one that has its identifier, or else a subject of its own. */
  private String containedSubject(RawResource entry) throws IOException {
    if (parser.parse(entry, false).resource() instanceof DomainResource container) {
      for (Resource contained : container.getContained()) {
        if (contained instanceof Patient patient
            && entry.subject().equals(ReferenceResolver.localName(patient))) {
          Identifier known = patient.getIdentifierFirstRep();
          String alias =
              known.hasValue()
                  ? ReferenceAliases.byIdentifier(
                      "Patient",
                      Objects.requireNonNullElse(known.getSystem(), "") + "|" + known.getValue())
                  : "Patient/" + ResourceIds.of(entry.key(), entry.text());
          patient.setId(ResourceIds.of(alias));
          byAlias.add(
              alias,
              encode(
                  shelf.put(
                      RawResource.of(entry.file(), entry.line(), patient),
                      ResourceSpillFile.Kind.CONTAINED_PATIENT)));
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
  public void deleted(RawResource entry) throws IOException {
    if (ResourceVersions.isStamped(entry) && allowed.role(entry.type()) == AllowList.Role.SUBJECT) {
      shelve(entry, ResourceSpillFile.Kind.OTHER);
    } else {
      run.report(
          entry.locate(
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
          file
              + ":"
              + line
              + ": this Consent cannot be read, and may be a refusal. Mend its JSON.");
    }
    strays.reject(
        new RawResource(
            file,
            line,
            new RawResource.Facts("Resource", "", "", "", "", "", List.of()),
            false,
            new byte[0]),
        Finding.error(
            "invalid-resource",
            "This is not well-formed JSON with a resourceType, so it was not read. Mend it in the source."));
  }

  private static byte[] encode(ResourceSpillFile.Place place) {
    return ResourceSpillFile.Place.encode(List.of(place));
  }

  private void flush() throws IOException {
    if (!waiting.isEmpty()) {
      byAlias.add(waitingFor, ResourceSpillFile.Place.encode(waiting));
      waiting.clear();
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
    releases.endFile();
    if (morePages && !lastPage) {
      run.report(
          Finding.warning(
              "more-pages",
              "The input is a search result that links to a further page, so it may be incomplete. Save every page, or name the server as the input."));
    }
    shelf.seal();
    Source source = new PatientResolver(this, recordsConsent).take();
    handedOver = true;
    return source;
  }

  @Override
  public void close() throws IOException {
    try (byAlias;
        others;
        stamped) {
      if (!handedOver) {
        shelf.close();
      }
    }
  }
}
