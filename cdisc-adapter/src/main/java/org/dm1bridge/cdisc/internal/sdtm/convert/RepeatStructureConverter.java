package org.dm1bridge.cdisc.internal.sdtm.convert;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.tabular.path.ElementType;
import org.dm1bridge.core.tabular.path.Literal;
import org.dm1bridge.core.tabular.path.PathParser;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationComponentComponent;
import org.hl7.fhir.r4.model.PositiveIntType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/**
 * The motifs and counts among an Observation's components. Where each has its place in the repeat,
 * they read {@code CTG[400]CCG[3]CTG[20]}. Otherwise nothing is paired, and they are listed as they
 * come: {@code CTG, [12], [457]}.
 *
 * <p>The codes column gives a motif's code, a count's code and the extension for the place.
 */
final class RepeatStructureConverter implements SdtmConverter {
  private static final String UNORDERED = ", ";
  private static final Pattern PART = Pattern.compile("([^\\[\\]]*+)(?:\\[([^\\[\\]]++)\\])?");

  private final Literal motif;
  private final Literal count;
  private final String place;
  private final ResultText results;
  private final NumericResultConverter numbers;

  RepeatStructureConverter(Arguments row, ResultText results) {
    place = SdtmConverter.argument(row.codes(), 2);
    if (!row.type().is(Observation.class) || place.isEmpty()) {
      throw TableMistakes.of(
          "this converter needs the path $this of an Observation, and under codes a motif's code, a count's code and the URL of the extension for their order.");
    }
    motif = code(row, 0);
    count = code(row, 1);
    this.results = results;
    numbers = new NumericResultConverter(results, false);
  }

  private static Literal code(Arguments row, int position) {
    ElementType concept = PathParser.path("code", row.type(), null, row.terminology()).type();
    return Literal.of(
        SdtmConverter.argument(row.codes(), position), concept, row.terminology().systems());
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    List<String> listed = new ArrayList<>();
    Map<Integer, String> ordered = new TreeMap<>();
    boolean paired = true;
    Type source = null;
    for (ObservationComponentComponent component : ((Observation) element).getComponent()) {
      boolean isCount = count.matches(component.getCode());
      String value =
          (isCount || motif.matches(component.getCode())) && component.getValue() != null
              ? results.withUnit(component.getValue(), context.zone())
              : "";
      if (!value.isEmpty()) {
        String text = isCount ? "[" + value + "]" : value;
        listed.add(text);
        int at = placeOf(component);
        paired &= at > 0 && ordered.put(2 * at + (isCount ? 1 : 0), text) == null;
        source = source == null && isCount ? component.getValue() : source;
      }
    }
    if (source == null) {
      return null;
    }
    paired &= ordered.keySet().stream().allMatch(at -> ordered.containsKey(at ^ 1));
    return Text.of(
        paired ? String.join("", ordered.values()) : String.join(UNORDERED, listed), source);
  }

  private int placeOf(ObservationComponentComponent component) {
    for (Extension extension : component.getExtension()) {
      if (place.equals(extension.getUrl())
          && extension.getValue() instanceof IntegerType number
          && number.getValue() != null) {
        return number.getValue();
      }
    }
    return 0;
  }

  @Override
  public Base write(String text, Context context) {
    Observation parts = new Observation();
    boolean ordered = !text.contains(UNORDERED) && !text.startsWith("[");
    int at = 0;
    for (String piece : text.split(UNORDERED, -1)) {
      for (Matcher part = PART.matcher(piece); part.find(); ) {
        at += ordered && !part.group().isEmpty() ? 1 : 0;
        if (!part.group(1).isEmpty()) {
          add(parts, motif, new StringType(part.group(1)), at);
        }
        if (part.group(2) != null) {
          Base number = numbers.write(part.group(2), context);
          add(parts, count, number != null ? (Type) number : new StringType(part.group(2)), at);
        }
      }
    }
    return parts;
  }

  private void add(Observation parts, Literal code, Type value, int at) {
    ObservationComponentComponent component =
        parts.addComponent().setCode((CodeableConcept) code.toElement()).setValue(value);
    if (at > 0) {
      component.addExtension(place, new PositiveIntType(at));
    }
  }
}
