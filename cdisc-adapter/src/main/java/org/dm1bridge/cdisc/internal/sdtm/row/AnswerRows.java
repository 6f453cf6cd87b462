package org.dm1bridge.cdisc.internal.sdtm.row;

import static org.apache.commons.lang3.StringUtils.isBlank;
import static org.apache.commons.lang3.StringUtils.isNotBlank;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.dm1bridge.cdisc.internal.sdtm.convert.ResultText;
import org.dm1bridge.cdisc.internal.sdtm.lookup.CdiscTest;
import org.dm1bridge.cdisc.internal.sdtm.lookup.LookupTables;
import org.dm1bridge.cdisc.internal.sdtm.lookup.SdtmDecimals;
import org.dm1bridge.cdisc.internal.sdtm.lookup.TestCodeTable;
import org.dm1bridge.cdisc.internal.sdtm.table.Domain;
import org.dm1bridge.core.spi.account.Unmapped;
import org.dm1bridge.core.spi.hub.Elements;
import org.dm1bridge.core.spi.hub.Fhir;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.Ledger;
import org.dm1bridge.core.spi.hub.RowOrigin;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.table.MappingFiles;
import org.dm1bridge.core.spi.text.Memoizer;
import org.dm1bridge.core.tabular.FormMappings;
import org.dm1bridge.core.tabular.ResourceSlot;
import org.dm1bridge.core.tabular.TargetCell;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Questionnaire;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemAnswerOptionComponent;
import org.hl7.fhir.r4.model.Questionnaire.QuestionnaireItemComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemAnswerComponent;
import org.hl7.fhir.r4.model.QuestionnaireResponse.QuestionnaireResponseItemComponent;
import org.hl7.fhir.r4.model.Type;

/**
 * Reads a row from each answer of a QuestionnaireResponse, labelled from its Questionnaire.
 * Thread-safe.
 */
public final class AnswerRows {
  private static final String MISSING_CODE = Fhir.extension("missing-data-code");

  /** A questionnaire, with the ordinal values of its options by item and code. */
  private record Form(
      String title,
      Map<String, QuestionnaireItemComponent> items,
      Map<List<String>, BigDecimal> ordinals) {}

  /** What a response's canonical URL leads to. */
  private record Canonical(String url, Form form) {}

  private final Map<String, Form> forms = new HashMap<>();

  /** They are of all forms, since a calculation may name a field of another. */
  private final Set<String> scoredItems = new HashSet<>();

  private final Memoizer<String, Canonical> byCanonical = new Memoizer<>(this::resolve);
  private final Memoizer<String, Set<String>> selectors = new Memoizer<>(this::selectorsOf);
  private final MappingFiles files;
  private final TestCodeTable tests;
  private final ResultText results;
  private final ZoneId site;

  public AnswerRows(HubRecord studyData, MappingFiles files, LookupTables lookups, ZoneId site) {
    this.files = files;
    this.site = site;
    tests = lookups.tests();
    results = new ResultText(lookups.units());
    for (Questionnaire questionnaire : studyData.all(Questionnaire.class)) {
      String title =
          isNotBlank(questionnaire.getTitle()) ? questionnaire.getTitle() : questionnaire.getName();
      Form form = new Form(Objects.requireNonNullElse(title, ""), new HashMap<>(), new HashMap<>());
      // Subjects are read on several threads, and HAPI's getters change what they read.
      Elements.walk(
          questionnaire,
          QuestionnaireItemComponent.class,
          item -> form.items().put(item.getLinkId(), item.setCode(List.copyOf(item.getCode()))));
      form.items().values().forEach(item -> noteOrdinals(item, form));
      scoredItems.addAll(ChoiceScores.scoredBy(questionnaire));
      forms.put(questionnaire.getUrl() + "|" + questionnaire.getVersion(), form);
      forms.putIfAbsent(questionnaire.getUrl(), form);
      forms.putIfAbsent(Fhir.key(questionnaire), form);
    }
  }

  private static void noteOrdinals(QuestionnaireItemComponent item, Form form) {
    for (QuestionnaireItemAnswerOptionComponent option : item.getAnswerOption()) {
      if (item.getLinkId() != null
          && option.getValue() instanceof Coding choice
          && isNotBlank(choice.getCode())) {
        BigDecimal ordinal = ChoiceScores.ordinalOf(option, choice);
        if (ordinal != null) {
          form.ordinals().put(List.of(item.getLinkId(), choice.getCode()), ordinal);
        }
      }
    }
  }

  /** The rows, each with the cells that its table read from the response as a whole. */
  List<SdtmRow> read(
      QuestionnaireResponse response, Domain domain, ResourceSlot slot, SubjectRows subject) {
    SubjectRecord record = subject.record();
    Ledger ledger = record.ledger();
    List<Map<String, TargetCell>> shared = List.of();
    Canonical canonical =
        byCanonical.get(Objects.requireNonNullElse(response.getQuestionnaire(), ""));

    RowOrigin origin = RowOrigin.of(response);
    Set<String> passedOver = origin == null ? Set.of() : selectors.get(origin.table());
    List<SdtmRow> rows = new ArrayList<>();
    List<QuestionnaireResponseItemComponent> items = new ArrayList<>();
    Elements.walk(response, QuestionnaireResponseItemComponent.class, items::add);
    items.removeIf(item -> item.getLinkId() == null);
    for (QuestionnaireResponseItemComponent item : items) {
      String id = item.getLinkId();
      if (passedOver.contains(id)) {
        ledger.explain(response, item, Unmapped.STATUS);
        item.getAnswer().forEach(answer -> ledger.excuse(response, answer));
        if (origin != null
            && !id.endsWith("_complete")
            && item.hasAnswer()
            && item.getAnswer().get(0).hasValue()) {
          subject
              .selections()
              .add(
                  new SubjectRows.Selection(
                      origin, id, response, item.getAnswer().get(0).getValue()));
        }
        continue;
      }
      if (shared.isEmpty()) {
        shared = slot.read(response, record, subject.study(), ResourceSlot.Reading.SHARED, true);
      }
      CdiscTest test = tests.identify(question(item, canonical), domain.name());
      int before = rows.size();
      for (QuestionnaireResponseItemAnswerComponent answer : item.getAnswer()) {
        SdtmRow row = new SdtmRow(domain, response, false);
        row.fillFrom(shared.isEmpty() ? Map.of() : shared.get(0));
        if (test != null && result(row, answer)) {
          score(row, answer, id, canonical.form());
          describe(row, test, canonical.form());
          row.fill(
              "--SPID", id, new TargetCell(id, response, item.getLinkIdElement(), "item.linkId"));
          row.fill("--GRPID", origin == null ? "" : origin.instance());
          rows.add(row);
        }
      }
      if (rows.size() == before) {
        ledger.explain(response, item, Unmapped.UNTICKED);
      }
    }
    if (rows.isEmpty()) {
      ledger.explain(response, response, Unmapped.ONLY_STATUSES);
    }
    return rows;
  }

  private Canonical resolve(String canonical) {
    String url = canonical.split("\\|", -1)[0];
    Form unknown = new Form(url.substring(url.lastIndexOf('/') + 1), Map.of(), Map.of());
    return new Canonical(url, forms.getOrDefault(canonical, forms.getOrDefault(url, unknown)));
  }

  private static CodeableConcept question(
      QuestionnaireResponseItemComponent item, Canonical canonical) {
    QuestionnaireItemComponent asked = canonical.form().items().get(item.getLinkId());
    CodeableConcept concept =
        new CodeableConcept()
            .setText(asked != null && asked.getText() != null ? asked.getText() : item.getText());
    for (Coding code : asked == null ? List.<Coding>of() : asked.getCode()) {
      concept.addCoding(new Coding(code.getSystem(), code.getCode(), code.getDisplay()));
    }
    return concept.hasCoding()
        ? concept
        : concept.addCoding(new Coding(canonical.url(), item.getLinkId(), null));
  }

  private static void describe(SdtmRow row, CdiscTest test, Form form) {
    row.fill("--TESTCD", test.code());
    row.fill("--TEST", test.name());
    row.fill("--FULLNM", test.detail("full-name"));
    row.fill("--CAT", test.detail("category"));
    row.fill(
        "--CAT", form.title().isEmpty() ? "UNNAMED FORM" : form.title().toUpperCase(Locale.ROOT));
  }

  /** A choice's score is its standard result. A number that is only a code goes to --RESCD. */
  private void score(
      SdtmRow row, QuestionnaireResponseItemAnswerComponent answer, String item, Form form) {
    if (!(answer.getValue() instanceof Coding choice) || isBlank(choice.getCode())) {
      return;
    }
    BigDecimal ordinal = ChoiceScores.ordinalOf(answer, choice);
    if (ordinal == null && !form.ordinals().isEmpty()) {
      ordinal = form.ordinals().get(List.of(item, choice.getCode()));
    }
    BigDecimal code = SdtmDecimals.parse(choice.getCode());
    if (ordinal != null) {
      row.fill("--STRESC", SdtmDecimals.plain(ordinal));
    } else if (code != null
        && (scoredItems.contains(item) || ChoiceScores.shows(row.get("--ORRES"), code))) {
      row.fill("--STRESC", choice.getCode());
    } else if (code != null) {
      String system = Objects.requireNonNullElse(choice.getSystem(), "");
      row.fill("--RESCD", choice.getCode());
      row.fill("--RESSYS", system.startsWith(Fhir.BASE) ? "" : system);
    }
  }

  /** A choice's label is the result. */
  private boolean result(SdtmRow row, QuestionnaireResponseItemAnswerComponent answer) {
    Type value = answer.getValue();
    String text = value == null ? "" : results.value(value, site);
    row.fill("--ORRES", text, new TargetCell(text, row.resource(), value, "item.answer.value"));
    if (value instanceof Quantity quantity) {
      row.fill("--ORRESU", results.unit(quantity));
    }

    Extension missing = Fhir.find(answer, MISSING_CODE);
    if (text.isEmpty() && missing != null && missing.hasValue()) {
      String code = missing.getValue().primitiveValue();
      row.fill(
          "--REASND", code, new TargetCell(code, row.resource(), missing, "item.answer.extension"));
    }
    return row.has("--ORRES") || row.has("--REASND");
  }

  /** A form's status, and the fields that only steer its table. */
  private Set<String> selectorsOf(String form) {
    Set<String> names = new HashSet<>(Set.of(form + "_complete"));
    if (form.matches("\\w+")) {
      names.addAll(FormMappings.selectors(form, files));
    }
    return names;
  }
}
