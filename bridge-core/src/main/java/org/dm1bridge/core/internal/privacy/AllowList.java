package org.dm1bridge.core.internal.privacy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.core.internal.model.ElementLayout;
import org.dm1bridge.core.internal.words.EnumCells;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.table.TableRow;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.Resource;

/**
 * The resource types, elements and extensions that may leave, from mappings/fhir. All else may not.
 */
public final class AllowList {
  /** What FHIR input does with a type of resource. */
  public enum Role {
    /** It is read with its subject. */
    SUBJECT,
    /** As subject, but a server may refuse it. {@link #role} gives it as {@link #SUBJECT}. */
    OFFERED,
    /** It is read with its subject once a study's own table names it. */
    OPTIONAL,
    /** As optional, but one that was made from a table's row is always read. */
    TABULATED,
    /** Several subjects may refer to it. */
    SHARED,
    /** It belongs to the study. */
    STUDY,
    /** It is read as a part of a protocol that the product wrote. */
    PROTOCOL,
    /** It is withheld. */
    ATTACHMENT,
    /** It is passed over. */
    NONE
  }

  private static final Set<String> EVERYWHERE = Set.of("id", "meta", "language", "extension");
  private static final String ANY = "*";

  private final Map<String, Role> roles = new LinkedHashMap<>();
  private final Map<String, Set<String>> elements = new HashMap<>();
  private final Map<String, Set<String>> studyElements = new HashMap<>();
  private final Set<String> offered = new HashSet<>();
  private final Map<String, String> unreadReasons = new HashMap<>();
  private final Map<String, List<String>> extensions = new HashMap<>();
  private final Map<Class<?>, Listed> byClass = new ConcurrentHashMap<>();

  public AllowList(MappingFiles files) {
    Set<String> named = typesInOwnTables(files);
    for (TableRow row : files.rows("fhir/allowed-elements.csv")) {
      String type = row.get("resource");
      Set<String> listed = elements.computeIfAbsent(type, unused -> new HashSet<>());
      if (!row.get("elements").isEmpty()) {
        listed.addAll(List.of(row.get("elements").split("\\s+", -1)));
      }
      if (!row.get("role").isEmpty()) {
        Role role = EnumCells.choose(row, "role", row.get("role"), Role.values());
        if (role == Role.OFFERED && !roles.containsKey(type)) {
          offered.add(type);
        }
        boolean read =
            role == Role.OFFERED
                || ((role == Role.OPTIONAL || role == Role.TABULATED) && named.contains(type));
        roles.putIfAbsent(type, read ? Role.SUBJECT : role);
      }
      studyElements
          .computeIfAbsent(type, unused -> new HashSet<>())
          .addAll(List.of(StringUtils.split(row.get("studyElements"))));
      if (!row.get("unread").isEmpty()) {
        unreadReasons.putIfAbsent(type, row.get("unread"));
      }
    }
    for (TableRow row : files.rows("fhir/allowed-extensions.csv")) {
      extensions
          .computeIfAbsent(row.get("resource"), unused -> new ArrayList<>())
          .add(row.get("url"));
    }
  }

  private static Set<String> typesInOwnTables(MappingFiles files) {
    return files.overlay() == null
        ? Set.of()
        : Stream.of("redcap", "cdisc")
            .flatMap(folder -> files.tables(folder).stream())
            .flatMap(name -> files.ownRows(name).stream())
            .flatMap(row -> Stream.of(row.get("resource").split("[\\s:]+", -1)))
            .collect(Collectors.toSet());
  }

  public Role role(String type) {
    return roles.getOrDefault(type, Role.NONE);
  }

  public List<String> types(Role role) {
    return roles.keySet().stream().filter(type -> role(type) == role).toList();
  }

  /** Whether a type is read with its subject only as far as a server offers it. */
  public boolean mayBeRefused(String type) {
    return offered.contains(type);
  }

  /** The ledger's reason for a resource of this type that is not read. */
  public String whyUnread(String type, String otherwise) {
    return unreadReasons.getOrDefault(type, otherwise);
  }

  /** Whether an element may leave in a resource that is about no subject, as a study's lot may. */
  boolean allowsInStudy(String type, String element) {
    return studyElements.getOrDefault(type, Set.of()).contains(element);
  }

  /** Whether a subject's record may hold a resource of this type. */
  public boolean allows(String type) {
    return !elements.getOrDefault(type, Set.of()).isEmpty();
  }

  /** The elements that one type of resource may have. */
  public static final class Listed {
    private final Set<String> names;
    private final long whole;

    private Listed(ElementLayout shape, Set<String> names) {
      this.names = names;
      whole =
          shape.children().stream()
              .filter(child -> names.contains(child.name()) || EVERYWHERE.contains(child.name()))
              .mapToLong(ElementLayout.Child::bit)
              .sum();
    }

    /**
     * Whether the resource may have this element. A choice may be listed whole, or type by type.
     */
    public boolean allows(ElementLayout.Child child, Base element) {
      return (whole & child.bit()) != 0
          || names.contains(
              String.valueOf(child.definition().getChildNameByDatatype(element.getClass())));
    }
  }

  public Listed elementsOf(Resource resource) {
    Listed known = byClass.get(resource.getClass());
    return known != null
        ? known
        : byClass.computeIfAbsent(
            resource.getClass(),
            type ->
                new Listed(
                    ElementLayout.of(type), elements.getOrDefault(resource.fhirType(), Set.of())));
  }

  boolean allowsExtension(String type, String url) {
    return url.startsWith(Fhir.BASE)
        || ((isListed(ANY, url) || isListed(type, url))
            && !extensions.getOrDefault(type, List.of()).contains("not " + url));
  }

  private boolean isListed(String type, String url) {
    for (String listed : extensions.getOrDefault(type, List.of())) {
      if (listed.endsWith(ANY)
          ? url.regionMatches(0, listed, 0, listed.length() - 1)
          : url.equals(listed)) {
        return true;
      }
    }
    return false;
  }
}
