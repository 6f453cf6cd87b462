package org.dm1bridge.core.engine.fhir;

import static java.net.HttpURLConnection.HTTP_CONFLICT;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.ExportGate;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.core.internal.fhir.scan.RawResource;
import org.dm1bridge.core.internal.privacy.pseudonym.Pseudonyms;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.account.Withholding;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Composition;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Resource;

/**
 * One subject, or one of their visits, as it may leave for the run's purpose.
 *
 * @param focus the Patient or Encounter that was asked for
 * @param included all else that the matches refer to
 */
public record SubjectExport(
    SubjectRecord record, Resource focus, List<Resource> matches, List<Resource> included) {
  /**
   * Reads from the source through the same steps as any conversion.
   *
   * @param type Patient or Encounter
   * @param id its id on the source, or a Patient's pseudonym
   */
  public static SubjectExport of(FhirServer server, String type, String id, Run run)
      throws IOException {
    try (Source source = server.source(List.of(patientId(server.client(), type, id)), run)) {
      if (source.count() != 1) {
        throw unknown(type);
      }
      SubjectRecord record = source.subjects().next().toHub();
      Resource focus = type.equals("Patient") ? record.patient() : visit(record, id, run);
      Withholding withheld = new ExportGate(run).admit(record, source.recordsConsent());
      if (withheld != null || record.resolve(Fhir.key(focus)) == null) {
        throw new FhirRefusal(
            HTTP_FORBIDDEN,
            "forbidden",
            "This may not be exported for the purpose "
                + run.options().purpose().code()
                + (withheld == null ? "." : ": " + withheld.reason() + "."));
      }
      List<Resource> matches =
          record.resources().stream()
              .filter(
                  resource ->
                      focus instanceof Patient
                          || resource.equals(focus)
                          || SubmittedBundle.referencesOf(resource).contains(Fhir.key(focus)))
              .toList();
      return new SubjectExport(record, focus, matches, referencedBy(matches, record));
    }
  }

  private static String patientId(FhirClient server, String type, String id) {
    Set<String> ids = new HashSet<>();
    if (type.equals("Patient")) {
      server.search(
          "Patient?identifier=" + FhirClient.token(Fhir.PSEUDONYM, id),
          entry -> ids.add(entry.id()));
      if (ids.size() > 1) {
        throw new FhirRefusal(
            HTTP_CONFLICT,
            "duplicate-pseudonym",
            "Several subjects on the source have this pseudonym. Name one by its id.");
      }
      return ids.stream().findFirst().orElse(id);
    }
    return server.find(type, List.of(id)).values().stream()
        .map(RawResource::subjectId)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(() -> unknown(type));
  }

  /** The visit under its own id, or under the one that it was given in place of a hospital's. */
  private static Resource visit(SubjectRecord record, String id, Run run) {
    String given =
        new Pseudonyms(run.key(), run.study())
            .give(record.patient().copy(), "", "")
            .idFor(id, "Encounter/" + id);
    return Stream.of(id, given)
        .map(known -> record.resolve("Encounter/" + known))
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(() -> unknown("Encounter"));
  }

  private static FhirRefusal unknown(String type) {
    return new FhirRefusal(HTTP_NOT_FOUND, "not-found", "The source has no such " + type + ".");
  }

  /** All else that they refer to, at any remove, so that every reference resolves. */
  private static List<Resource> referencedBy(List<Resource> matches, SubjectRecord record) {
    Set<String> seen =
        matches.stream().map(Fhir::key).collect(Collectors.toCollection(HashSet::new));
    List<Resource> all = new ArrayList<>(matches);
    for (int i = 0; i < all.size(); i++) {
      SubmittedBundle.referencesOf(all.get(i)).stream()
          .filter(seen::add)
          .map(record::resolve)
          .filter(Objects::nonNull)
          .forEach(all::add);
    }
    return all.subList(matches.size(), all.size());
  }

  /** The answer to {@code $everything}. */
  public Bundle searchset(Purpose purpose, Instant now) {
    // The id that was asked for may be a hospital's, so the link has the exported one.
    String address = Fhir.BASE + Fhir.key(focus) + "/$everything?purpose=" + purpose.code();
    Bundle bundle = bundle(Bundle.BundleType.SEARCHSET, now).setTotal(matches.size());
    bundle.addLink().setRelation("self").setUrl(address);
    matches.forEach(
        resource -> add(bundle, resource).getSearch().setMode(Bundle.SearchEntryMode.MATCH));
    included.forEach(
        resource -> add(bundle, resource).getSearch().setMode(Bundle.SearchEntryMode.INCLUDE));
    return bundle;
  }

  /** The answer to {@code $document}. */
  public Bundle document(Instant now) {
    Device author = new Device();
    author.addDeviceName().setName("DM1 Bridge").setType(Device.DeviceNameType.USERFRIENDLYNAME);
    author.setId("dm1-bridge");
    String title = focus instanceof Patient ? "Registry record" : "Registry visit";
    Composition composition =
        new Composition()
            .setStatus(Composition.CompositionStatus.FINAL)
            .setType(new CodeableConcept().setText(title))
            .setTitle(title + " of " + record.pseudonym())
            .setDateElement(new DateTimeType(now.toString()))
            .setSubject(Fhir.reference(record.patient()))
            .addAuthor(Fhir.reference(author));
    composition.setId(UUID.randomUUID().toString());
    if (focus instanceof Encounter) {
      composition.setEncounter(Fhir.reference(focus));
    }
    matches.stream()
        .collect(
            Collectors.groupingBy(
                Resource::fhirType,
                TreeMap::new,
                Collectors.mapping(Fhir::reference, Collectors.toList())))
        .forEach(
            (type, references) -> composition.addSection().setTitle(type).setEntry(references));
    Bundle bundle = bundle(Bundle.BundleType.DOCUMENT, now);
    bundle.getIdentifier().setSystem("urn:ietf:rfc:3986").setValue("urn:uuid:" + UUID.randomUUID());
    Stream.of(List.<Resource>of(composition, author), matches, included)
        .flatMap(List::stream)
        .forEach(resource -> add(bundle, resource));
    return bundle;
  }

  private static Bundle bundle(Bundle.BundleType type, Instant now) {
    return new Bundle().setType(type).setTimestampElement(new InstantType(now.toString()));
  }

  private static Bundle.BundleEntryComponent add(Bundle bundle, Resource resource) {
    return bundle.addEntry().setFullUrl(Fhir.BASE + Fhir.key(resource)).setResource(resource);
  }
}
