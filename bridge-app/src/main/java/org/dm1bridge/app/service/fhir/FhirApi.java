package org.dm1bridge.app.service.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.security.Principal;
import java.util.List;
import org.dm1bridge.app.service.audit.AuditLog;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.app.service.web.RequestFields;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.fhir.FhirRefusal;
import org.dm1bridge.core.engine.fhir.SubjectExport;
import org.dm1bridge.core.engine.fhir.Submission;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.text.Plural;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Submission and export. Each request is audited, whatever comes of it. */
@RestController
@RequestMapping("/fhir")
class FhirApi {
  private static final int LARGEST_BUNDLE_MB = 10;

  private final FhirServers servers;
  private final AuditLog audit;

  /** A resource to answer with, and what the audit trail says of it. */
  private record Answer(Resource resource, String detail) {}

  FhirApi(FhirServers servers, AuditLog audit) {
    this.servers = servers;
    this.audit = audit;
  }

  @Operation(
      summary = "Validate a transaction Bundle, and deliver it whole or not at all",
      parameters = @Parameter(name = "purpose", in = ParameterIn.QUERY))
  @PostMapping(
      path = {"", "/"},
      consumes = {
        "application/fhir+json",
        "application/fhir+xml",
        "application/json",
        "application/xml"
      })
  ResponseEntity<String> submit(Principal user, HttpServletRequest request) throws IOException {
    return audited(
        user,
        "submit",
        "Bundle",
        request,
        run -> {
          Bundle answer = new Submission(servers.target(), run).deliver(body(request));
          return new Answer(
              answer, Plural.counted(answer.getEntry().size(), "resource") + " delivered");
        });
  }

  private static String body(HttpServletRequest request) throws IOException {
    byte[] bytes = request.getInputStream().readNBytes((LARGEST_BUNDLE_MB << 20) + 1);
    if (bytes.length > LARGEST_BUNDLE_MB << 20) {
      throw new Refusal(
          HttpStatus.CONTENT_TOO_LARGE,
          "input-too-large",
          "A bundle may have at most " + LARGEST_BUNDLE_MB + " MB.");
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.replaceFirst("^\uFEFF", "");
    } catch (CharacterCodingException e) {
      throw new Refusal(HttpStatus.BAD_REQUEST, "bad-request", "A bundle must be in UTF-8.");
    }
  }

  @Operation(
      summary =
          "Export a Patient or Encounter as a searchset ($everything) or a document ($document)",
      parameters = @Parameter(name = "purpose", in = ParameterIn.QUERY))
  @GetMapping("/{type:Patient|Encounter}/{id}/{operation:[$]everything|[$]document}")
  ResponseEntity<String> export(
      Principal user,
      @PathVariable String type,
      @PathVariable String id,
      @PathVariable String operation,
      HttpServletRequest request)
      throws IOException {
    return audited(
        user,
        "export",
        type,
        request,
        run -> {
          SubjectExport export = SubjectExport.of(servers.source(), type, id, run);

          Bundle bundle =
              operation.equals("$document")
                  ? export.document(run.createdAt())
                  : export.searchset(run.options().purpose(), run.createdAt());
          String size = Plural.counted(bundle.getEntry().size(), "resource");
          return new Answer(bundle, "subject " + export.record().pseudonym() + ", " + size);
        });
  }

  private ResponseEntity<String> audited(
      Principal user,
      String action,
      String object,
      HttpServletRequest request,
      FhirServers.Work<Answer> work)
      throws IOException {
    Purpose purpose = null;
    try {
      purpose =
          new RequestFields(request.getParameterMap(), List.of("purpose", "_format", "_pretty"))
              .purpose();
      Answer answer = servers.inTurn(purpose, work);
      audit.done(user.getName(), action, object, purpose, answer.detail());
      return reply(HttpStatus.OK, answer.resource());
    } catch (FhirRefusal refusal) {
      String why = String.valueOf(refusal.getMessage());
      HttpStatus status = HttpStatus.valueOf(refusal.status());
      if (refusal.outcome() == null) {
        audit.failed(user.getName(), action, object, purpose, why);
        throw new Refusal(status, refusal.code(), why);
      }
      audit.refused(user.getName(), action, object, purpose, why);
      return reply(status, refusal.outcome());
    } catch (BridgeException e) {
      String why = String.valueOf(e.getMessage());
      audit.failed(user.getName(), action, object, purpose, why);
      throw e instanceof Refusal || purpose == null
          ? e
          : new Refusal(HttpStatus.BAD_GATEWAY, e.code(), why);
    } catch (IOException | RuntimeException e) {
      audit.failed(user.getName(), action, object, purpose, e.getClass().getSimpleName());
      throw e;
    }
  }

  static ResponseEntity<String> reply(HttpStatus status, Resource resource) {
    return ResponseEntity.status(status)
        .contentType(new MediaType("application", "fhir+json", UTF_8))
        .body(Fhir.context().newJsonParser().encodeResourceToString(resource));
  }
}
