package org.dm1bridge.redcap.internal.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.hub.Fhir;

/** One row of a data dictionary. Immutable. */
public final class Field {
  /** The code system whose codes are the names of fields. */
  public static final String SYSTEM = Fhir.BASE + "CodeSystem/redcap-field";

  private static final Pattern MARKUP = Pattern.compile("</?[a-zA-Z][^<>]*>");
  private static final Pattern SPACES = Pattern.compile("(?:\\s|&nbsp;)++");
  private static final Pattern PLACES = Pattern.compile("_(\\d)dp");

  private final Map<FieldAttribute, String> attributes = new EnumMap<>(FieldAttribute.class);
  private final Map<String, String> choices;
  private final FieldKind kind;

  /** A field from the attributes that are not blank. Its type is text unless they say otherwise. */
  public Field(Map<FieldAttribute, String> given) {
    given.forEach(
        (attribute, text) -> {
          if (!text.isBlank()) {
            attributes.put(attribute, text.strip());
          }
        });
    attributes.putIfAbsent(FieldAttribute.TYPE, "text");
    for (FieldAttribute lowerCase :
        List.of(
            FieldAttribute.NAME,
            FieldAttribute.FORM,
            FieldAttribute.TYPE,
            FieldAttribute.VALIDATION)) {
      attributes.computeIfPresent(lowerCase, (attribute, text) -> text.toLowerCase(Locale.ROOT));
    }
    boolean listed = Set.of("dropdown", "radio", "checkbox").contains(get(FieldAttribute.TYPE));
    choices =
        listed
            ? Collections.unmodifiableMap(ChoiceList.parse(get(FieldAttribute.CHOICES)))
            : Map.of();
    kind =
        FieldKind.of(get(FieldAttribute.TYPE), get(FieldAttribute.VALIDATION), !choices.isEmpty());
  }

  /** A plain text field that has its name for a label. */
  public static Field text(String name, String form) {
    return new Field(
        Map.of(FieldAttribute.NAME, name, FieldAttribute.FORM, form, FieldAttribute.LABEL, name));
  }

  /** This field with one attribute replaced. */
  public Field with(FieldAttribute attribute, String text) {
    Map<FieldAttribute, String> changed = new EnumMap<>(attributes);
    changed.put(attribute, text);
    return new Field(changed);
  }

  /** An attribute, or "". */
  public String get(FieldAttribute attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  /** Whether an attribute such as Identifier? says yes. */
  public boolean is(FieldAttribute flag) {
    return Set.of("y", "yes", "1", "true").contains(get(flag).toLowerCase(Locale.ROOT));
  }

  public String name() {
    return get(FieldAttribute.NAME);
  }

  public String form() {
    return get(FieldAttribute.FORM);
  }

  public FieldKind kind() {
    return kind;
  }

  /** The label without its markup, or the name if there is none. */
  public String plainLabel() {
    String plain = plain(get(FieldAttribute.LABEL));
    return plain.isEmpty() ? name() : plain;
  }

  /** A label without its HTML tags, on one line. */
  public static String plain(String label) {
    return SPACES.matcher(MARKUP.matcher(label).replaceAll(" ")).replaceAll(" ").strip();
  }

  /** Each code with its label, for a dropdown, radio or checkbox. */
  public Map<String, String> choices() {
    return choices;
  }

  /** The name as it can stand in a URL. */
  public String token() {
    String name = name();
    return name.chars().allMatch(c -> c == '_' || (c < 128 && Character.isLetterOrDigit(c)))
        ? name
        : URLEncoder.encode(name, UTF_8);
  }

  /** The code system of the choices. */
  public String choiceSystem() {
    return Fhir.BASE + "CodeSystem/redcap-choice/" + token();
  }

  public boolean hasDecimalComma() {
    return get(FieldAttribute.VALIDATION).endsWith("comma_decimal");
  }

  /** How many decimal places the validation demands, or -1 for any. */
  public int decimalPlaces() {
    Matcher places = PLACES.matcher(get(FieldAttribute.VALIDATION));
    return places.find() ? Integer.parseInt(places.group(1)) : -1;
  }

  /** The export column of one of a checkbox's choices. */
  public String checkboxColumn(String code) {
    return FormField.checkboxColumn(name(), code);
  }
}
