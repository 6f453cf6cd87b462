package org.dm1bridge.cdisc.internal.crosswalk;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.dm1bridge.cdisc.internal.crosswalk.Destination.Kind;
import org.dm1bridge.cdisc.internal.crosswalk.FilledCells.Use;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SponsorTestCodes;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.DomainTables;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.jspecify.annotations.Nullable;

/** What a finished run wrote from each form, to look up. */
final class WrittenCells {
  /** The path by which an answer's row reads the name of its field. */
  static final String QUESTION = "item.linkId";

  private final DomainTables domains;
  private final BinaryOperator<String> finalCode;
  private final List<Use> all;
  private final Map<String, List<Use>> byForm;
  private final Map<List<String>, List<Use>> byAnswer;
  private final Map<List<String>, List<Use>> byMappedRow;
  private final Set<List<String>> takenCodes = new HashSet<>();
  private final Map<List<String>, String> plannedCodes = new HashMap<>();

  /** {@code finalCode} gives a domain's written code for a provisional one, if it has rows. */
  WrittenCells(FilledCells filled, DomainTables domains, BinaryOperator<String> finalCode) {
    this.domains = domains;
    this.finalCode = finalCode;
    all = filled.uses(finalCode);
    byForm = all.stream().collect(Collectors.groupingBy(use -> use.source().form()));
    byAnswer =
        all.stream()
            .collect(
                Collectors.groupingBy(use -> List.of(use.source().form(), use.source().answer())));
    byMappedRow = all.stream().collect(Collectors.groupingBy(WrittenCells::mappedRowOf));
    all.forEach(use -> takenCodes.add(List.of(use.source().domain(), use.source().test())));
  }

  List<Use> all() {
    return all;
  }

  /** What was read from a form's resources of one type. */
  List<Use> from(String form, String type) {
    return from(type.equals("Patient") ? FilledCells.ANY_FORM : form).stream()
        .filter(use -> use.source().type().equals(type))
        .toList();
  }

  List<Use> from(String form) {
    return byForm.getOrDefault(form, List.of());
  }

  /** What was read from the resources of one row of the field map. */
  List<Use> fromMappedRow(String form, String domain, String row) {
    return byMappedRow.getOrDefault(List.of(form, domain, row), List.of());
  }

  private static List<String> mappedRowOf(Use use) {
    RowOrigin origin = new RowOrigin(use.source().form(), "", "", use.source().slot());
    return List.of(origin.table(), origin.domain(), origin.mapRow());
  }

  /** What was read from a field's answers in its form's responses. */
  List<Use> answers(String form, String field) {
    return byAnswer.getOrDefault(List.of(form, field), List.of()).stream()
        .filter(use -> use.cell().path().startsWith("item."))
        .toList();
  }

  Domain domainOf(Use use) {
    return Objects.requireNonNull(domains.named(use.source().domain()));
  }

  /** Where a cell went, as the destination of the field whose element it read. */
  Destination destination(Use use, String topic) {
    Domain domain = domainOf(use);
    String variable = use.cell().variable();
    Kind kind = use.cell().omitted() ? Kind.UNSAID : kindOf(domain, variable);
    if (use.cell().path().equals(QUESTION)) {
      return Destination.of(domain, variable, Kind.FOLLOWS, topic);
    }
    return Destination.of(domain, variable, kind, topic).withTest(use.source().test());
  }

  static Kind kindOf(Domain domain, String name) {
    Variable variable = domain.variable(name);
    return variable == null || variable.column().origin() == Column.Origin.COLLECTED
        ? Kind.ANSWER
        : Kind.FOLLOWS;
  }

  /** A test's code as it was written, or for a test without rows one that no other has; or "". */
  String codeOf(@Nullable CdiscTest test, Domain domain) {
    String code = test == null ? "" : finalCode.apply(domain.name(), test.code());
    if (!SponsorTestCodes.isProvisional(code)) {
      return code;
    }
    return plannedCodes.computeIfAbsent(
        List.of(domain.name(), code),
        key -> {
          int attempt = 0;
          String free;
          do {
            free = SponsorTestCodes.candidate(code, attempt++);
          } while (!takenCodes.add(List.of(domain.name(), free)));
          return free;
        });
  }
}
