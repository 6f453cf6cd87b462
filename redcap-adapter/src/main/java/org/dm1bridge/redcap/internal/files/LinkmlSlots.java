package org.dm1bridge.redcap.internal.files;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.dm1bridge.core.spi.table.TableRow;
import org.dm1bridge.core.spi.terminology.Terminology;
import org.dm1bridge.redcap.internal.project.Field;
import org.dm1bridge.redcap.internal.project.FieldAttribute;

/** How RareLink's LinkML form differs from REDCap's raw one: mappings/redcap/linkml/slots.csv. */
public final class LinkmlSlots {
  /** The key of a record's list of repeating forms. */
  public static final String REPEATED = "repeated_elements";

  private static final String ONTOLOGY = "BIOPORTAL:";

  private final Map<String, TableRow> slots = new HashMap<>();
  private final Set<String> bareSystems = new HashSet<>();

  public LinkmlSlots(Terminology terminology) {
    terminology
        .files()
        .rows("redcap/linkml/slots.csv")
        .forEach(row -> slots.putIfAbsent(row.get("name"), row));
    terminology.systems().all().stream()
        .filter(system -> system.spelling().equals("{}"))
        .forEach(system -> bareSystems.addAll(system.prefixes()));
  }

  /** The key under which a form's fields stand. */
  public String section(String form) {
    TableRow slot = slots.get(form);
    return slot == null ? form : slot.get("section");
  }

  /** Whether a choice of yes or no is written as true or false. */
  public boolean isBoolean(Field field) {
    TableRow slot = slots.get(field.name());
    return slot != null && slot.get("type").equals("boolean");
  }

  /** What LinkML puts before the codes of an ontology that REDCap stores bare, or "". */
  public String prefix(Field field) {
    String choices = field.get(FieldAttribute.CHOICES);
    String ontology = choices.startsWith(ONTOLOGY) ? choices.substring(ONTOLOGY.length()) : "";
    return bareSystems.contains(ontology.toLowerCase(Locale.ROOT)) ? ontology + ":" : "";
  }
}
