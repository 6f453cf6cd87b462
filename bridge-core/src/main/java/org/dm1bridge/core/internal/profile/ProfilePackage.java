package org.dm1bridge.core.internal.profile;

import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.parser.IParser;
import ca.uhn.fhir.parser.StrictErrorHandler;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.io.InputFile;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.NaturalOrder;
import org.hl7.fhir.r4.model.Enumerations;
import org.hl7.fhir.r4.model.MetadataResource;

/** The FHIR package in mappings/profiles, with a study's own files and versions laid over it. */
public final class ProfilePackage {
  private static final String FOLDER = "profiles";

  private final List<MetadataResource> resources = new ArrayList<>();

  /**
   * Reads the package.
   *
   * @throws BridgeException that names a file which is no conformance resource
   */
  public ProfilePackage(MappingFiles files) {
    for (String name : files.list(FOLDER)) {
      if (name.endsWith(".json") && !name.equals(FOLDER + "/package.json")) {
        resources.add(read(Objects.requireNonNull(files.find(name))));
      }
    }
    // Where several versions have one URL, the last is the one that the bare URL means.
    resources.sort(
        Comparator.comparing((MetadataResource one) -> !isRetired(one))
            .thenComparing(
                one -> Objects.requireNonNullElse(one.getVersion(), ""), NaturalOrder::compare));
  }

  /** The package as it is shipped. */
  public static ProfilePackage builtIn() {
    return BuiltIn.PACKAGE;
  }

  private static MetadataResource read(InputFile file) {
    try (Reader text = file.reader()) {
      IParser parser =
          Fhir.context().newJsonParser().setParserErrorHandler(new StrictErrorHandler());
      if (parser.parseResource(text) instanceof MetadataResource resource && resource.hasUrl()) {
        return resource;
      }
      throw file.unreadable("this is no StructureDefinition, ValueSet or CodeSystem with a URL.");
    } catch (DataFormatException e) {
      throw file.unreadable("this is not FHIR R4 in JSON. " + e.getMessage());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static boolean isRetired(MetadataResource resource) {
    return resource.getStatus() == Enumerations.PublicationStatus.RETIRED;
  }

  /**
   * Every StructureDefinition, ValueSet and CodeSystem, retired versions first. They are shared,
   * and must not be changed.
   */
  public List<MetadataResource> resources() {
    return Collections.unmodifiableList(resources);
  }

  private static final class BuiltIn {
    static final ProfilePackage PACKAGE = new ProfilePackage(new MappingFiles(null));
  }
}
