package org.dm1bridge.cdisc.internal.sdtm.row;

import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.zip.CRC32;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.Element;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/**
 * A variable of SDTM input that its row's resource would not give back: one that no table claims,
 * or one where the source differs from what would be derived.
 *
 * @param value "" where the source left blank what would be filled
 * @param label for a supplemental qualifier that no table names; else ""
 * @param basis a checksum of what the value stood in for or followed from. Once FHIR's own elements
 *     say otherwise, the value is outdated.
 * @param holder the element that holds the value, if it is in the hub yet
 */
public record SourceOverride(
    String name,
    String value,
    String label,
    String origin,
    String evaluator,
    String basis,
    @Nullable Element holder) {
  /** The cells of the input's row that a resource was just made from, but for its keys. */
  public interface Cells {
    List<SourceOverride> cells();

    @Nullable SourceOverride cell(String name);

    /** Whether the row's dataset has no such variable, as against an empty one. */
    default boolean lacks(String name) {
      return false;
    }
  }

  static final String URL = Fhir.extension("sdtm-variable");

  /** Where such a value is, for the ledger. */
  public static final String PATH = "extension('sdtm-variable')";

  /** A cell of the input. */
  public static SourceOverride of(String name, String value, String label) {
    return new SourceOverride(name, value, label, "", "", "", null);
  }

  /** Those in a resource's extensions, by name. */
  public static Map<String, SourceOverride> on(Resource resource) {
    Map<String, SourceOverride> found = Map.of();
    for (SourceOverride override : inOrder(resource)) {
      found = found.isEmpty() ? new TreeMap<>() : found;
      found.put(override.name(), override);
    }
    return found;
  }

  /** Those in a resource's extensions, in their order. */
  public static List<SourceOverride> inOrder(Resource resource) {
    List<SourceOverride> found = List.of();
    for (Extension extension : Elements.extensions(resource)) {
      if (URL.equals(extension.getUrl()) && !part(extension, "name").isEmpty()) {
        found = found.isEmpty() ? new ArrayList<>() : found;
        found.add(
            new SourceOverride(
                part(extension, "name"),
                part(extension, "value"),
                part(extension, "label"),
                part(extension, "origin"),
                part(extension, "evaluator"),
                part(extension, "basis"),
                Fhir.find(extension, "value")));
      }
    }
    return found;
  }

  /** Whether the input had it in SUPP--, where it goes back to. Only such a cell has an origin. */
  public boolean isSupplemental() {
    return !origin.isEmpty();
  }

  private static String part(Extension extension, String name) {
    return Objects.requireNonNullElse(Fhir.text(extension, name), "");
  }

  /** A short checksum of a text, or "" for none. */
  public static String checksum(String text) {
    if (text.isEmpty()) {
      return "";
    }
    CRC32 sum = new CRC32();
    sum.update(text.getBytes(StandardCharsets.UTF_8));
    return "c" + Long.toString(sum.getValue(), Character.MAX_RADIX);
  }

  public SourceOverride withValue(String text) {
    return new SourceOverride(name, text, label, origin, evaluator, basis, holder);
  }

  /**
   * This cell as the override of a table's column, whose label the table gives unless SUPP-- did.
   */
  SourceOverride standingIn(String checksum) {
    return new SourceOverride(
        name, value, isSupplemental() ? label : "", origin, evaluator, checksum, null);
  }

  public Extension toExtension() {
    Extension extension = new Extension(URL);
    BiConsumer<String, String> add =
        (part, text) -> {
          if (!text.isEmpty()) {
            extension.addExtension(part, new StringType(text));
          }
        };
    add.accept("name", name);
    add.accept("value", value);
    add.accept("label", label);
    add.accept("origin", origin);
    add.accept("evaluator", evaluator);
    add.accept("basis", basis);
    return extension;
  }

  /** The cell that it gives, for the ledger. */
  public TargetCell cell(Resource resource) {
    return new TargetCell(value, resource, holder, PATH);
  }

  public SourceOverride withOrigin(String newOrigin) {
    return new SourceOverride(name, value, label, newOrigin, evaluator, basis, holder);
  }
}
