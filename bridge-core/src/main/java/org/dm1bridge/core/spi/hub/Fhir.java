package org.dm1bridge.core.spi.hub;

import ca.uhn.fhir.context.FhirContext;
import java.util.List;
import org.dm1bridge.core.internal.model.SharedContext;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** The one FHIR context, and the names that the project adds to FHIR. */
public final class Fhir {
  /** The start of the project's canonical URLs. */
  public static final String BASE = "https://dm1-bridge.internal/fhir/";

  /** The namespace of the one identifier that a subject or caregiver has. */
  public static final String PSEUDONYM = BASE + "sid/pseudonym";

  /** The project's own codes, for what no standard system names. */
  public static final String CODES = BASE + "CodeSystem/dm1";

  /** The purposes that a consent permits or denies. */
  public static final String PURPOSES = BASE + "CodeSystem/consent-purpose";

  /** On a Patient: the REDCap record id, for the way back. */
  public static final String RECORD_ID = extension("record-id");

  /** On a Patient: the day of enrolment. */
  public static final String ENROLMENT_DATE = extension("enrolment-date");

  /** On a Patient: the sex, where the gender does not say the same. "other" means intersex. */
  public static final String SEX = extension("biological-sex");

  /** The namespace of a site's identifier, on the Organization that manages a Patient. */
  public static final String SITE = BASE + "sid/site";

  /** On any element: how the source spelt it. It counts only while it still means the element. */
  public static final String SPELLING = extension("source-spelling");

  /** On any element that the product added to what the source said, such as a preferred coding. */
  public static final String DERIVED = extension("derived");

  /** On any element that stands in for what the source lacks. Mapping tables read it as absent. */
  public static final String DATA_ABSENT =
      "http://hl7.org/fhir/StructureDefinition/data-absent-reason";

  /**
   * On a resource: the path of an element for which the source has a cell that could not be used.
   * Its absence then says nothing.
   */
  public static final String UNREAD = extension("unread-element");

  /** On a resource that a field map made: a REDCap cell that its variable would not give back. */
  public static final String SOURCE_CELL = extension("source-cell");

  public static final String UCUM = "http://unitsofmeasure.org";

  private Fhir() {}

  /** Thread-safe, and slow to make, so it is made on first use and shared. */
  public static FhirContext context() {
    return SharedContext.R4;
  }

  /** The URL of one of the project's extensions. */
  public static String extension(String name) {
    return BASE + "StructureDefinition/" + name;
  }

  /** The relative reference to a resource, such as {@code Patient/1a2b}. */
  public static String key(Resource resource) {
    return resource.fhirType() + "/" + resource.getIdPart();
  }

  public static Reference reference(Resource resource) {
    return new Reference(key(resource));
  }

  /** The first extension with this URL, or null. Unlike HAPI's getters, this creates nothing. */
  public static @Nullable Extension find(Base owner, String url) {
    List<Extension> extensions = Elements.extensions(owner);
    for (int i = 0; i < extensions.size(); i++) {
      if (url.equals(extensions.get(i).getUrl())) {
        return extensions.get(i);
      }
    }
    return null;
  }

  /** The text of the first extension with this URL, or null. */
  public static @Nullable String text(Base owner, String url) {
    Extension extension = find(owner, url);
    return extension == null || extension.getValue() == null
        ? null
        : extension.getValue().primitiveValue();
  }

  /** Whether the element is the boolean true. HAPI's own getters fail on one without a value. */
  public static boolean isTrue(@Nullable Base element) {
    return element instanceof BooleanType flag && Boolean.TRUE.equals(flag.getValue());
  }

  /** Whether the source has this element and hides it. */
  public static boolean isMasked(Base element) {
    return "masked".equals(text(element, DATA_ABSENT));
  }

  /** Whether the element only stands in for one that the source lacks. */
  public static boolean isAbsent(Base element) {
    return find(element, DATA_ABSENT) != null;
  }
}
