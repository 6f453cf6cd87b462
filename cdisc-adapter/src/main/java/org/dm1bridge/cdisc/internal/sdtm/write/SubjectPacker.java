package org.dm1bridge.cdisc.internal.sdtm.write;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.dm1bridge.cdisc.internal.dataset.Column;
import org.dm1bridge.cdisc.internal.dataset.LongText;
import org.dm1bridge.cdisc.internal.sdtm.DatasetShapes;
import org.dm1bridge.cdisc.internal.sdtm.derive.RelrecIds;
import org.dm1bridge.cdisc.internal.sdtm.lookup.AdministrativeQualifiers;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SponsorTestCodes;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.row.SdtmRow;
import org.dm1bridge.cdisc.internal.sdtm.row.SourceOverride;
import org.dm1bridge.cdisc.internal.sdtm.row.SubjectRows;
import org.dm1bridge.cdisc.internal.sdtm.table.CodeQualifiers;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.cdisc.internal.sdtm.table.Variable;
import org.dm1bridge.cdisc.internal.sdtm.write.DeferredNames.Use;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.text.Ascii;
import org.jspecify.annotations.Nullable;

/**
 * Packs one subject's rows: in ASCII, within 200 bytes, with their supplemental qualifiers and
 * relationships. It tells the ledger where each value went.
 */
final class SubjectPacker {

  private static final Finding TRANSLITERATED =
      Finding.warning(
          "transliterated",
          "SDTM text is ASCII, so this value was spelt without its accents and special signs. Check that it keeps its meaning.");
  private static final Finding SPLIT =
      Finding.info(
          "text-continued",
          "This text is over 200 bytes, so it goes on in the supplemental qualifiers.");
  private static final Finding NOT_A_NUMBER =
      Finding.warning(
          "not-a-number", "This variable is numeric and the value is not, so it is empty.");
  private static final Finding SPONSOR_TEST =
      Finding.warning(
          "sponsor-test-code",
          "No CDISC test code is known for this test or question, so it has a sponsor-defined one, which SDTM allows. If CDISC does have one, map it to that.");

  /** A subject that is ready to be written, with its rows by dataset. */
  record Packed(String id, Map<String, RowBlock> blocks, Set<Use> names) {}

  private record Qualifier(
      String name, Column column, String text, @Nullable SourceOverride override) {}

  private final SubjectRows subject;
  private final TestCodeTable tests;
  private final AdministrativeQualifiers administrative;
  private final LedgerDelivery delivery;
  private final @Nullable DatasetShapes shapes;
  private final String studyId;
  private final String subjectId;
  private final Map<String, RowBlock> blocks = new HashMap<>();
  private final Set<Use> names = new HashSet<>();
  private final SortedMap<String, List<SdtmRow>> relations = new TreeMap<>();
  private final SortedMap<String, Qualifier> qualifiers = new TreeMap<>();

  /**
   * Without shapes, the parts of a split dataset are packed as one, and every row names its
   * subject.
   */
  SubjectPacker(
      SubjectRows subject,
      TestCodeTable tests,
      AdministrativeQualifiers administrative,
      LedgerDelivery delivery,
      @Nullable DatasetShapes shapes) {
    this.shapes = shapes;
    this.administrative = administrative;
    this.subject = subject;
    this.tests = tests;
    this.delivery = delivery;
    studyId = identifier(subject.demographic("STUDYID"));
    subjectId = identifier(subject.demographic("USUBJID"));
  }

  private static String identifier(String text) {
    String plain = Ascii.of(text).strip();
    if (plain.length() > LongText.LIMIT) {
      throw new BridgeException(
          "subject-id-too-long",
          "A study id and a pseudonym together are over the %s characters that USUBJID can hold. Shorten them."
              .formatted(LongText.LIMIT));
    }
    return plain;
  }

  Packed pack(Collection<Domain> domains) {
    for (Domain domain : domains) {
      subject.in(domain.name()).forEach(this::pack);
    }
    subject
        .visitLabels()
        .forEach((key, label) -> names.add(new Use(DeferredNames.VISITS, key, label)));
    relations.forEach((id, rows) -> rows.forEach(row -> relate(id, row)));
    delivery.finish(subject.record());
    return new Packed(subjectId, blocks, names);
  }

  private void pack(SdtmRow row) {
    Domain domain = row.domain();
    RowBlock block =
        blocks.computeIfAbsent(
            shapes == null ? domain.name() : row.dataset(), name -> new RowBlock(domain));
    qualifiers.clear();
    block.put("DOMAIN", domain.name());
    if (domain.variable("USUBJID") == null) {
      block.put("STUDYID", studyId);
      block.put("USUBJID", idOf(row));
    }
    delivery.start(row);
    List<Variable> variables = domain.variables();
    for (int i = row.nextFilled(0); i >= 0; i = row.nextFilled(i + 1)) {
      Variable variable = variables.get(i);
      String text = row.get(i);
      if (!text.isEmpty() && !variable.isWorking()) {
        if (isLeftOut(row, variable, text)) {
          continue;
        }
        String label = putCodes(row, block, variable, text);
        SourceOverride override = row.overrides().get(variable.name());
        put(row, block, placeOf(variable.position(), override), variable.column(), label, override);
      }
      delivery.deliver(row, variable);
    }
    for (SourceOverride override : row.overrides().values()) {
      if (domain.variable(override.name()) == null
          && !override.value().isEmpty()
          && Variable.isName(override.name())) {
        int position = placeOf(domain.position(override.name()), override);
        String label = override.label().isEmpty() ? override.name() : override.label();
        Column column =
            position >= 0
                ? domain.template().columns().get(position)
                : Column.of(override.name(), label, Column.Type.TEXT);
        put(row, block, position, column, override.value(), override);
        delivery.deliver(override.cell(row.resource()), domain, override.name(), position >= 0);
      }
    }
    if (shapes == null && domain.sequenceScope().equals("APID")) {
      block.put("RSUBJID", subjectId);
    }
    delivery.end(row);
    block.endRow();
    qualifiers.values().forEach(qualifier -> put(row, qualifier));
    for (String id : StringUtils.split(row.get(Variable.RELATIONS), RelrecIds.SEPARATOR)) {
      relations
          .computeIfAbsent(LongText.split(Ascii.of(id)).get(0), first -> new ArrayList<>())
          .add(row);
    }
  }

  private String idOf(SdtmRow row) {
    return shapes != null && row.lacksSubjectId() ? "" : subjectId;
  }

  /** A variable's position, or -1 if the input had it among the supplemental qualifiers. */
  private int placeOf(int position, @Nullable SourceOverride override) {
    return shapes != null && override != null && override.isSupplemental() ? -1 : position;
  }

  /** Whether the study leaves a qualifier out. A source's own, and a field map's, always stay. */
  private boolean isLeftOut(SdtmRow row, Variable variable, String text) {
    boolean left =
        variable.position() < 0
            && !row.isImported()
            && administrative.includes(
                variable.name(), row.domain().template().prefix(), text, row::get)
            && !row.overrides().containsKey(variable.name());
    if (left) {
      delivery.leaveOut(row, variable);
    }
    return left;
  }

  /** Puts the codes of a coded cell into their qualifier, and gives the rest of the cell. */
  private String putCodes(SdtmRow row, RowBlock block, Variable variable, String text) {
    CodeQualifiers coded = row.domain().codeQualifiers();
    Column qualifier = text.endsWith("]") ? coded.of(variable.name()) : null;
    if (qualifier == null || row.overrides().containsKey(qualifier.name())) {
      return text;
    }
    CodeQualifiers.Parts parts = coded.split(text);
    put(row, block, -1, qualifier, parts.codes(), null);
    if (!parts.codes().isEmpty()) {
      delivery.noteCodes(row.cell(variable.index()), qualifier.name());
    }
    return parts.label();
  }

  /** Puts a value into its variable, and into qualifiers if it has none or does not fit. */
  private void put(
      SdtmRow row,
      RowBlock block,
      int position,
      Column column,
      String text,
      @Nullable SourceOverride override) {
    String deferred = position < 0 ? null : deferredCell(row, column, text);
    if (deferred != null) {
      block.put(position, deferred);
      return;
    }
    if (column.isNumber() && !SdtmDecimals.isNumber(text)) {
      subject.report(NOT_A_NUMBER.quoting(text), row, column.name());
      return;
    }
    String plain =
        column.isNumber() && text.indexOf('.') >= 0
            ? SdtmDecimals.plain(new BigDecimal(text))
            : ascii(row, column, text);
    if (position >= 0 && plain.length() <= LongText.LIMIT) {
      block.put(position, plain);
      return;
    }
    List<String> parts = plain.length() > LongText.LIMIT ? LongText.split(plain) : List.of(plain);
    if (position >= 0) {
      block.put(position, parts.get(0));
    }
    for (int part = position >= 0 ? 1 : 0, number = 0; part < parts.size(); part++) {
      String name = column.name();
      while (part > 0 && (number == 0 || isTaken(row, name))) {
        name = LongText.name(column.name(), ++number);
      }
      qualifiers.put(name, new Qualifier(name, column, parts.get(part), override));
    }
    if (parts.size() > 1) {
      subject.report(SPLIT, row, column.name());
    }
  }

  private boolean isTaken(SdtmRow row, String name) {
    return qualifiers.containsKey(name)
        || row.domain().position(name) >= 0
        || row.domain().variable(name) != null
        || row.overrides().containsKey(name);
  }

  /** The cell that stands for a text which {@link DeferredNames} chooses, or null for any other. */
  private @Nullable String deferredCell(SdtmRow row, Column column, String text) {
    Domain domain = row.domain();
    if (column.name().equals("VISIT")) {
      return subject.visitLabels().containsKey(row.get("VISITNUM"))
          ? DeferredNames.nameCell(row.get("VISITNUM"))
          : null;
    }
    if (!domain.isFindings() || !column.name().startsWith("TEST", 2)) {
      return null;
    }
    String code = row.get("--TESTCD");
    boolean provisional = !row.isImported() && SponsorTestCodes.isProvisional(code);
    if (column.name().equals(domain.topic())) {
      names.add(new Use(domain.name(), code, Ascii.of(row.get("--TEST"))));
      CdiscTest listed =
          provisional || row.isImported() ? null : tests.withTestCode(domain.name(), code, "");
      if (provisional || (listed != null && !listed.detail("sponsor").isEmpty())) {
        String shown = provisional ? SponsorTestCodes.candidate(code, 0) : code;
        subject.report(SPONSOR_TEST.quoting(shown + ": " + row.get("--TEST")), row, column.name());
      }
      return provisional ? text : null;
    }
    return provisional && column.name().endsWith("TEST") ? DeferredNames.nameCell(code) : null;
  }

  private String ascii(SdtmRow row, Column column, String text) {
    if (Ascii.isPlain(text)) {
      return text;
    }
    subject.report(TRANSLITERATED.quoting(text), row, column.name());
    return Ascii.of(text).strip();
  }

  private static String origin(Column column, @Nullable SourceOverride override) {
    if (override != null && !override.origin().isEmpty()) {
      return override.origin();
    }
    return switch (column.origin()) {
      case COLLECTED -> "Collected";
      case DERIVED -> "Derived";
      case ASSIGNED -> "Assigned";
      case PROTOCOL -> "Protocol";
    };
  }

  private void put(SdtmRow row, Qualifier qualifier) {
    Domain domain = row.domain();
    if (qualifier.text().isEmpty()) {
      return;
    }
    boolean associated = domain.position("APID") >= 0 && domain.position("USUBJID") < 0;
    SourceOverride override = qualifier.override();
    String label =
        Ascii.of(
            override == null || override.label().isEmpty()
                ? qualifier.column().label()
                : override.label());

    RowBlock block =
        pointTo(
            row, shapes == null ? domain.supplement() : shapes.supplement(domain, row.dataset()));
    String subjectKey = associated ? identifier(row.get("APID")) : idOf(row);
    if (domain.sequenceScope().equals("SPDEVID")) {
      block.put("SPDEVID", firstPart(row.get("SPDEVID")));
    }
    block.put(associated ? "APID" : "USUBJID", subjectKey);
    block.put("IDVARVAL", row.get(domain.rowKey()));
    block.put("QNAM", qualifier.name());
    block.put("QLABEL", StringUtils.left(label, TestCodeTable.LONGEST_NAME).strip());
    block.put("QVAL", qualifier.text());
    block.put("QORIG", firstPart(origin(qualifier.column(), override)));
    block.put("QEVAL", override == null ? "" : firstPart(override.evaluator()));
    block.endRow();
  }

  private static String firstPart(String text) {
    return text.length() <= LongText.LIMIT && Ascii.isPlain(text)
        ? text
        : LongText.split(Ascii.of(text)).get(0);
  }

  private void relate(String id, SdtmRow row) {

    RowBlock block = pointTo(row, "RELREC");
    block.put("USUBJID", subjectId);
    block.put("IDVARVAL", row.get("--SEQ"));
    block.put("RELID", id);
    block.endRow();
  }

  /** Starts a row of SUPP-- or RELREC that points at a domain's row. */
  private RowBlock pointTo(SdtmRow row, String dataset) {
    RowBlock block = blocks.computeIfAbsent(dataset, RowBlock::new);
    block.put("STUDYID", studyId);
    block.put("RDOMAIN", row.domain().name());
    block.put("IDVAR", row.domain().rowKey());
    return block;
  }
}
