package org.dm1bridge.cdisc.internal.sdtm.fieldmap;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.cdisc.internal.standard.Sdtmig;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.fieldmap.FieldMap;
import org.dm1bridge.core.spi.fieldmap.FieldMapping;
import org.dm1bridge.core.spi.fieldmap.FieldTarget;
import org.dm1bridge.core.spi.fieldmap.FormField;
import org.dm1bridge.core.spi.table.TableMistakes;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/** Checks a map's rows against the project's fields and SDTM's domains, and makes their claims. */
final class ClaimChecker {
  private static final Set<String> ASSIGNED = Set.of("STUDYID", "DOMAIN", "USUBJID");
  private static final int LONGEST_LABEL = 40;

  private final DomainTables domains;
  private final TopicResolver topics;
  private final BiConsumer<FieldMapping, String> mistakes;

  ClaimChecker(
      DomainTables domains, TopicResolver topics, BiConsumer<FieldMapping, String> mistakes) {
    this.domains = domains;
    this.topics = topics;
    this.mistakes = mistakes;
  }

  /** The claims of all rows, in the dictionary's order. */
  List<Claim> claims(FieldMap map, List<FormField> fields) {
    List<Claim> claims = new ArrayList<>();
    int order = 0;
    for (FormField field : fields) {
      add(field, "", map.rowOf(field.name()), order++, claims);
      for (String box : field.isCheckbox() ? field.choices().keySet() : Set.<String>of()) {
        add(field, box, map.rowOf(field.checkboxColumn(box)), order++, claims);
      }
    }
    claims.addAll(visitDates(map, fields, claims));
    claims.sort(Comparator.comparing(Claim::order));
    return claims;
  }

  /**
   * As in CDASH, a form's one visit date is also the date of its findings, where they have none.
   */
  private static List<Claim> visitDates(FieldMap map, List<FormField> fields, List<Claim> claims) {
    Map<String, List<FormField>> datesByForm =
        fields.stream()
            .filter(field -> map.has(field.name(), FieldTarget.Role.VISIT_DATE))
            .collect(Collectors.groupingBy(FormField::form));
    Set<List<Object>> dated =
        claims.stream()
            .filter(
                claim -> claim.is("DTC") && claim.topic() == null && claim.fixed("SPEC").isEmpty())
            .map(claim -> List.<Object>of(claim.field().form(), claim.domain()))
            .collect(Collectors.toCollection(HashSet::new));
    List<Claim> added = new ArrayList<>();
    for (Claim claim : claims) {
      List<FormField> dates = datesByForm.getOrDefault(claim.field().form(), List.of());
      Domain domain = claim.domain();
      if (domain.isFindings()
          && claim.is("ORRES")
          && dates.size() == 1
          && dated.add(List.of(claim.field().form(), domain))) {
        FieldMapping row = Objects.requireNonNull(map.rowOf(dates.get(0).name()));
        added.add(
            new Claim(
                dates.get(0),
                "",
                row,
                domain,
                null,
                variable(domain, domain.template().prefix() + "DTC"),
                claim.order()));
      }
    }
    return added;
  }

  private void add(
      FormField field, String box, @Nullable FieldMapping row, int order, List<Claim> claims) {
    if (row == null) {
      return;
    }
    for (FieldTarget.Variable target : row.variables()) {
      try {
        if (Set.of("descriptive", "file").contains(field.type())) {
          throw TableMistakes.of(
              "A field of the type "
                  + field.type()
                  + " has no value to map. Leave its target blank.");
        }
        Domain domain = domainOf(target);
        String label = box.isEmpty() ? field.label() : field.choices().getOrDefault(box, box);
        Column variable =
            target.qualifier()
                ? qualifier(domain, target.name(), label)
                : variable(domain, target.name());
        claims.add(
            new Claim(
                field, box, row, domain, topicOf(target, domain, row, label), variable, order));
      } catch (BridgeException e) {
        mistakes.accept(row, String.valueOf(e.getMessage()));
      }
    }
  }

  private Domain domainOf(FieldTarget.Variable target) {
    Domain domain = domains.named(target.domain());
    if (target.domain().equals("SV")) {
      throw TableMistakes.of(
          "SV is made from the project's events. For the date of a visit, write visit-date.");
    }
    if (domain == null && Sdtmig.template(target.domain()) == null) {
      throw TableMistakes.unknown(
          target.domain(),
          "a domain of SDTMIG " + Sdtmig.VERSION,
          domains.all().stream().map(Domain::name).toList());
    }
    if (domain == null
        || domain.table().routes().isEmpty()
        || !domain.template().has("USUBJID")
        || !(domain.name().equals("DM") || isGeneral(domain))) {
      throw TableMistakes.of(
          "A field map fills DM and the Findings, Events and Interventions domains, and "
              + target.domain()
              + " is none of them.");
    }
    return domain;
  }

  private static boolean isGeneral(Domain domain) {
    return domain.isFindings()
        || List.of("Events", "Interventions").contains(domain.template().observationClass());
  }

  private @Nullable Topic topicOf(
      FieldTarget.Variable target, Domain domain, FieldMapping row, String label) {
    if (target.topic().isEmpty()) {
      return null;
    }
    if (domain.name().equals("DM")) {
      throw TableMistakes.of("DM has one row for a subject, and takes no topic in brackets.");
    }
    return topics.fixed(domain, target.topic(), label, row.basis() == FieldMapping.Basis.DECLARED);
  }

  static Column variable(Domain domain, String name) {
    String prefix = domain.template().prefix();
    // CDASH asks whether it is ongoing, which SDTMIG allows only relative to a time point.
    int position = domain.position(name.equals(prefix + "ONGO") ? prefix + "ENRTPT" : name);
    if (ASSIGNED.contains(name) || name.equals(prefix + "SEQ")) {
      throw TableMistakes.of(
          name + " is assigned by the conversion. Leave the target blank, or write omit.");
    }
    if (position >= 0) {
      return domain.template().columns().get(position);
    }
    Variable own = domain.variable(name);
    if (own != null && !own.isWorking()) {
      return own.column();
    }
    List<String> known = domain.template().columns().stream().map(Column::name).toList();
    throw TableMistakes.of(
        "%s has no variable %s.%s For a qualifier of your own, write SUPP%s.%s."
            .formatted(
                domain, name, Names.didYouMean(name, known), domain, StringUtils.left(name, 8)));
  }

  private static Column qualifier(Domain domain, String name, String label) {
    if (domain.position(name) >= 0) {
      throw TableMistakes.of(
          "%1$s is a variable of %2$s, and no qualifier. Write %2$s.%1$s.".formatted(name, domain));
    }
    if (!Variable.isName(name)) {
      throw TableMistakes.of(
          "A qualifier's name has up to 8 letters, digits or underscores, and starts with a letter.");
    }
    Variable own = domain.variable(name);
    return own != null
        ? own.column()
        : Column.of(name, StringUtils.left(label, LONGEST_LABEL).strip(), Column.Type.TEXT);
  }
}
