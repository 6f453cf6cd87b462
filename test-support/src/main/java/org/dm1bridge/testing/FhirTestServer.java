package org.dm1bridge.testing;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.annotation.Transaction;
import ca.uhn.fhir.rest.annotation.TransactionParam;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.server.FifoMemoryPagingProvider;
import ca.uhn.fhir.rest.server.RestfulServer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.apache.commons.io.FileUtils;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** HAPI's own REST server on a loopback port, over resources in memory. */
public final class FhirTestServer implements AutoCloseable {
  static final FhirContext FHIR = FhirContext.forR4Cached();

  private static final List<String> TYPES =
      List.of(
          "Patient",
          "RelatedPerson",
          "Consent",
          "Encounter",
          "Condition",
          "Observation",
          "Procedure",
          "MedicationStatement",
          "MedicationRequest",
          "Medication",
          "AdverseEvent",
          "FamilyMemberHistory",
          "Questionnaire",
          "QuestionnaireResponse",
          "Organization",
          "Practitioner",
          "PractitionerRole",
          "AuditEvent",
          "ResearchStudy",
          "Composition",
          "Group",
          "Location",
          "MedicationAdministration",
          "Specimen",
          "Device",
          "Basic",
          "PlanDefinition",
          "Claim",
          "Immunization",
          "AllergyIntolerance",
          "MedicationDispense",
          "DiagnosticReport",
          "DeviceUseStatement");
  private static final java.util.logging.Logger TOMCAT_LOG =
      java.util.logging.Logger.getLogger("org.apache");

  private final Tomcat tomcat = new Tomcat();
  private final FhirStore store = new FhirStore();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final Path folder;
  private volatile @Nullable String token;

  private FhirTestServer(int pageSize) throws IOException, LifecycleException {
    TOMCAT_LOG.setLevel(java.util.logging.Level.SEVERE);
    RestfulServer fhir = new RestfulServer(FHIR);
    fhir.setDefaultResponseEncoding(EncodingEnum.JSON);
    fhir.setPagingProvider(
        new FifoMemoryPagingProvider(1000)
            .setDefaultPageSize(pageSize)
            .setMaximumPageSize(pageSize));
    TYPES.forEach(type -> fhir.registerProvider(new FhirTypeProvider(type, store)));
    fhir.registerProvider(new TransactionProvider());
    fhir.registerInterceptor(new TokenInterceptor());
    folder = Files.createTempDirectory("fhir-test-server");
    tomcat.setBaseDir(folder.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    Context context = tomcat.addContext("", null);
    Tomcat.addServlet(context, "fhir", fhir).setLoadOnStartup(1);
    context.addServletMappingDecoded("/fhir/*", "fhir");
    tomcat.start();
  }

  /** Starts an empty server that never gives more than this many resources on a page. */
  public static FhirTestServer start(int pageSize) {
    try {
      return new FhirTestServer(pageSize);
    } catch (IOException | LifecycleException e) {
      throw new IllegalStateException("The FHIR server did not start", e);
    }
  }

  public URI url() {
    return URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/fhir");
  }

  /**
   * Stores a bundle's resources under their own ids, with references to full URLs made relative.
   */
  public void load(Bundle bundle) {
    Map<String, String> keys = new HashMap<>();
    for (Bundle.BundleEntryComponent entry : bundle.getEntry()) {
      entry.getResource().setId(entry.getResource().getIdPart().replace("urn:uuid:", ""));
      keys.put(entry.getFullUrl(), FhirStore.keyOf(entry.getResource()));
    }
    for (Bundle.BundleEntryComponent entry : bundle.getEntry()) {
      for (Reference reference : FhirStore.referencesIn(entry.getResource())) {
        reference.setResource(null);
        if (reference.hasReference()) {
          reference.setReference(
              keys.getOrDefault(reference.getReference(), reference.getReference()));
        }
      }
      put(entry.getResource());
    }
  }

  /** Stores a resource as a new version. */
  public void put(Resource resource) {
    store.put(resource);
  }

  /** Removes a resource, such as {@code Observation/1}. */
  public void delete(String key) {
    store.delete(key);
  }

  /** Copies of the stored resources of a type. */
  public List<Resource> all(String type) {
    return store.all(type).stream().map(Resource::copy).toList();
  }

  /** Copies of the stored resources of a class. */
  public <T extends Resource> List<T> all(Class<T> type) {
    return all(FHIR.getResourceType(type)).stream().map(type::cast).toList();
  }

  /** Each request so far, as in {@code GET /fhir/Patient?_id=1}. A test may clear the list. */
  public List<String> requests() {
    return requests;
  }

  /** Answers 401 from now on to a request without this bearer token. Null ends that. */
  public void requireToken(@Nullable String bearer) {
    token = bearer;
  }

  /** Forgets all resources, requests and the token, so that several tests can share one server. */
  public void reset() {
    store.clear();
    requests.clear();
    token = null;
  }

  @Override
  public void close() {
    try {
      tomcat.stop();
      tomcat.destroy();
    } catch (LifecycleException e) {
      throw new IllegalStateException("The FHIR server did not stop", e);
    } finally {
      FileUtils.deleteQuietly(folder.toFile());
    }
  }

  /** Public, because HAPI calls it by reflection. */
  public final class TransactionProvider {
    @Transaction
    public Bundle transaction(@TransactionParam Bundle bundle) {
      return store.transaction(bundle);
    }
  }

  /** Public, because HAPI calls it by reflection. */
  public final class TokenInterceptor {
    @Hook(Pointcut.SERVER_INCOMING_REQUEST_PRE_PROCESSED)
    public boolean admit(HttpServletRequest request, HttpServletResponse response) {
      requests.add(
          request.getMethod()
              + " "
              + request.getRequestURI()
              + (request.getQueryString() == null ? "" : "?" + request.getQueryString()));
      if (token == null || ("Bearer " + token).equals(request.getHeader("Authorization"))) {
        return true;
      }
      response.setStatus(HttpServletResponse.SC_UNAUTHORIZED);
      return false;
    }
  }
}
