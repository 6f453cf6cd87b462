package org.dm1bridge.cdisc.internal.sdtm.convert;

import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CodeableConcepts;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.terminology.CodeList;
import org.dm1bridge.core.spi.terminology.CodeSystems;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.tabular.path.ElementType;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Element;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Text;

/**
 * A coded qualifier in one cell: its label in a code list, or else its label and codes, as in
 * {@code Left hand [SNOMED:85151006]}. In a dataset the codes have a qualifier of their own.
 */
final class ConceptConverter implements SdtmConverter {
  private static final Pattern LAST_CODE = Pattern.compile("^(\\S+)$|\\[([^\\s\\[\\]]+)\\]$");

  private final boolean bare;
  private final @Nullable CodeList list;
  private final boolean open;
  private final CodeSystems systems;
  private final Memoizer<List<String>, String> spellings =
      new Memoizer<>(key -> spell(new Coding(key.get(0), key.get(1), null)));

  /** With {@code open}, it also takes what the list lacks. */
  ConceptConverter(Arguments row, @Nullable CodeList list, boolean open) {
    ElementType type = row.type();
    bare = type.is(Coding.class);
    if (!bare && !type.is(CodeableConcept.class)) {
      throw TableMistakes.of(
          "this converter needs a Coding or CodeableConcept, but the path ends in %s."
              .formatted(type.name()));
    }
    this.list = list;
    this.open = open;
    systems = row.terminology().systems();
  }

  @Override
  public @Nullable Base write(String text, Context context) {
    for (CodeList.Choice choice : list == null ? List.<CodeList.Choice>of() : list.choices()) {
      if (choice.label().equalsIgnoreCase(text) && !choice.code().isEmpty()) {
        String display = choice.display().isEmpty() ? null : choice.display();
        Coding coding = new Coding(choice.system(), choice.code(), display);
        return bare ? coding : new CodeableConcept(coding).setText(choice.label());
      }
    }
    return open && !bare ? parse(text) : null;
  }

  private CodeableConcept parse(String text) {
    CodeableConcept concept = new CodeableConcept();
    String label = text;
    for (Matcher last = LAST_CODE.matcher(label); last.find(); last = LAST_CODE.matcher(label)) {
      Coding coding = decode(Objects.requireNonNullElse(last.group(2), last.group()), systems);
      if (coding == null) {
        break;
      }
      concept.getCoding().add(0, coding);
      label = label.substring(0, last.start()).strip();
    }
    return label.isEmpty() ? concept : concept.setText(label);
  }

  @Override
  public @Nullable Text read(Base element, Context context) {
    CodeableConcept concept =
        element instanceof Coding coding ? new CodeableConcept(coding) : (CodeableConcept) element;
    List<Coding> codings = CodeableConcepts.given(concept);
    for (Coding coding : codings) {
      String system = Objects.requireNonNullElse(coding.getSystem(), "");
      CodeList.Choice choice = list == null ? null : list.withCode(system, coding.getCode());
      if (choice != null && (!open || codings.size() == 1)) {
        return Text.of(choice.label(), coding);
      }
    }
    if (!open) {
      return null;
    }
    String label = CodeableConcepts.label(concept);
    List<Coding> known = codings.stream().filter(coding -> isNotBlank(coding.getSystem())).toList();
    boolean labelled = known.stream().noneMatch(coding -> coding.getCode().equals(label));
    StringBuilder text = new StringBuilder(labelled ? label : encode(known.get(0)));
    known.stream()
        .skip(labelled ? 0 : 1)
        .forEach(coding -> text.append(" [").append(encode(coding)).append(']'));
    return Text.of(text.toString(), (Element) element);
  }

  /** With its system's usual prefix, or else as system#code. */
  private String encode(Coding coding) {
    return spellings.get(List.of(coding.getSystem(), coding.getCode()));
  }

  private String spell(Coding coding) {
    CodeSystems.Entry system = systems.withUrl(coding.getSystem());
    String prefix = "";
    if (system != null && !system.prefixes().isEmpty()) {
      String usual =
          system.prefixes().contains(system.name()) ? system.name() : system.prefixes().get(0);
      prefix = usual.toUpperCase(Locale.ROOT) + ":";
    }
    for (String spelling : List.of(coding.getCode(), prefix + coding.getCode())) {
      Coding back = systems.decode(spelling);
      if (back != null && back.is(coding.getSystem(), coding.getCode())) {
        return spelling;
      }
    }
    boolean named = system != null && !coding.getSystem().startsWith(Fhir.BASE);
    return (system != null && named ? system.name() : OwnSystems.name(coding.getSystem()))
        + "#"
        + coding.getCode();
  }

  /** The coding that a code's spelling stands for, or null. */
  static @Nullable Coding decode(String spelling, CodeSystems systems) {
    int mark = spelling.lastIndexOf('#');
    String url =
        mark < 1 || mark == spelling.length() - 1
            ? null
            : systems.url(OwnSystems.url(spelling.substring(0, mark)));
    return url != null
        ? new Coding(url, spelling.substring(mark + 1), null)
        : systems.decode(spelling);
  }
}
