package org.dm1bridge.app.service.fhir;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.dm1bridge.app.service.web.Refusal;
import org.dm1bridge.core.engine.fhir.FhirResources;
import org.dm1bridge.core.spi.hub.Fhir;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.MetadataResource;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Serves the profile package that submissions are held to. */
@RestController
@RequestMapping("/fhir")
class ProfileApi {
  private static final String TYPE =
      "/{type:StructureDefinition|ValueSet|CodeSystem|ImplementationGuide}";

  @Operation(summary = "Say what this endpoint can do")
  @GetMapping("/metadata")
  ResponseEntity<String> metadata() {
    CapabilityStatement statement =
        new CapabilityStatement()
            .setStatus(Enumerations.PublicationStatus.ACTIVE)
            .setKind(CapabilityStatement.CapabilityStatementKind.INSTANCE)
            .setFhirVersion(Enumerations.FHIRVersion._4_0_1)
            .addFormat("json");
    statement
        .setDateElement(new DateTimeType(LocalDate.now(ZoneOffset.UTC).toString()))
        .getImplementation()
        .setDescription("DM1 Bridge");
    CapabilityStatement.CapabilityStatementRestComponent rest =
        statement.addRest().setMode(CapabilityStatement.RestfulCapabilityMode.SERVER);
    rest.addInteraction().setCode(CapabilityStatement.SystemRestfulInteraction.TRANSACTION);
    for (Map.Entry<String, String> profile : FhirResources.profileUrls().entrySet()) {
      String type = profile.getKey();
      var resource = rest.addResource().setType(type).setProfile(profile.getValue());
      if (type.equals("Patient") || type.equals("Encounter")) {
        resource
            .addOperation()
            .setName("everything")
            .setDefinition("http://hl7.org/fhir/OperationDefinition/" + type + "-everything");
      }
    }
    for (String type : List.of("StructureDefinition", "ValueSet", "CodeSystem")) {
      var resource = rest.addResource().setType(type);
      resource.addInteraction().setCode(CapabilityStatement.TypeRestfulInteraction.READ);
      resource.addInteraction().setCode(CapabilityStatement.TypeRestfulInteraction.SEARCHTYPE);
    }
    return FhirApi.reply(HttpStatus.OK, statement);
  }

  @Operation(summary = "List the profiles, value sets or code systems, in every version")
  @GetMapping(TYPE)
  ResponseEntity<String> search(
      @PathVariable String type,
      @RequestParam(required = false) @Nullable String url,
      @RequestParam(required = false) @Nullable String version,
      HttpServletRequest request) {
    Bundle bundle = new Bundle().setType(Bundle.BundleType.SEARCHSET);
    String self = ServletUriComponentsBuilder.fromRequest(request).build().toUriString();
    bundle.addLink().setRelation("self").setUrl(self);
    for (MetadataResource resource : FhirResources.definitions(type).toList()) {
      String canonical = resource.getUrl() + "|" + resource.getVersion();
      if ((url == null || url.equals(resource.getUrl()) || url.equals(canonical))
          && (version == null || version.equals(resource.getVersion()))) {
        var entry = bundle.addEntry().setFullUrl(Fhir.BASE + Fhir.key(resource));
        entry.setResource(resource.copy()).getSearch().setMode(Bundle.SearchEntryMode.MATCH);
      }
    }
    return FhirApi.reply(HttpStatus.OK, bundle.setTotal(bundle.getEntry().size()));
  }

  @Operation(summary = "Get a profile, value set or code system, in its latest version")
  @GetMapping(TYPE + "/{id}")
  ResponseEntity<String> read(@PathVariable String type, @PathVariable String id) {
    return FhirApi.reply(
        HttpStatus.OK,
        FhirResources.definitions(type)
            .filter(resource -> id.equals(resource.getIdPart()))
            .reduce((older, newer) -> newer)
            .orElseThrow(() -> Refusal.notFound("The profile package has no such " + type + "."))
            .copy());
  }
}
