package org.dm1bridge.app.service.convert;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dm1bridge.app.service.web.RequestFields;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.engine.Pipeline;
import org.dm1bridge.core.spi.Options;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * The command line's options, as a request gives them. None names a server, or a file outside the
 * upload.
 *
 * @param to the target, or null to validate
 * @param autoFields true to draft a field map; null in a task that release 1.0.0 stored
 * @param fieldsFile the name of the uploaded file that was sent as the field map, or null
 */
public record TaskOptions(
    @Nullable String to,
    @Nullable String format,
    Purpose purpose,
    boolean firstDay,
    @Nullable String dateOrder,
    @Nullable String encoding,
    boolean ledger,
    boolean strict,
    @Nullable Boolean autoFields,
    @Nullable String fieldsFile) {
  static final List<String> FOR_READING = List.of("date-order", "encoding", "fields");
  private static final List<String> FOR_WRITING =
      List.of("to", "format", "purpose", "partial-dates", "ledger", "strict");

  static TaskOptions read(Map<String, String[]> request, boolean converting) {
    List<String> known =
        converting
            ? Stream.concat(FOR_WRITING.stream(), FOR_READING.stream()).toList()
            : FOR_READING;
    RequestFields fields = new RequestFields(request, known);
    String to = fields.text("to");
    if (converting && to == null) {
      throw new BridgeException(
          "bad-request", "The field \"to\" is missing. Give it a target, such as sdtm or fhir.");
    }
    String draft = fields.text("fields");
    if (draft != null && !draft.equals(Options.AUTO_FIELDS)) {
      throw new BridgeException(
          "bad-request",
          "The field \"fields\" takes the word auto, or the field map as an uploaded file.");
    }
    OutputFormat target =
        to == null ? null : Names.choose("target", to, Pipeline.targets(), OutputFormat::target);
    return new TaskOptions(
        target == null ? null : target.target(),
        target == null ? null : fields.oneOf("format", target.formats()),
        fields.purpose(),
        fields.oneOf("partial-dates", List.of("omit", "first-day")).equals("first-day"),
        fields.text("date-order") == null
            ? null
            : fields.oneOf("date-order", List.of("dmy", "mdy")),
        fields.text("encoding"),
        fields.isTrue("ledger"),
        fields.isTrue("strict"),
        draft != null,
        null);
  }

  /**
   * Reads a page's form, which has a list of formats for each target so that it needs no script.
   */
  static TaskOptions readPage(Map<String, String[]> form) {
    Map<String, String[]> fields = new HashMap<>(form);
    String[] format = fields.get("format-" + fields.getOrDefault("to", new String[] {""})[0]);
    fields.keySet().removeIf(name -> name.startsWith("format-"));
    if (format != null) {
      fields.put("format", format);
    }
    return read(fields, true);
  }

  /** The fields of a form that asks for the same conversion of another export. */
  Map<String, String> fields() {
    Map<String, String> fields = new TreeMap<>(new Reading(Set.of(), dateOrder, encoding).fields());
    fields.put("to", Objects.toString(to, ""));
    fields.put("format", Objects.toString(format, ""));
    fields.put("purpose", purpose.code());
    fields.put("partial-dates", firstDay ? "first-day" : "omit");
    fields.put("ledger", Boolean.toString(ledger));
    fields.put("strict", Boolean.toString(strict));
    return fields;
  }

  boolean namesFieldMap() {
    return fieldsFile != null || Boolean.TRUE.equals(autoFields);
  }

  /** These options, with an uploaded file for the field map. */
  TaskOptions withFieldsFile(String name) {
    if (Boolean.TRUE.equals(autoFields)) {
      throw new BridgeException("bad-request", "The field \"fields\" is given twice.");
    }
    return new TaskOptions(
        to, format, purpose, firstDay, dateOrder, encoding, ledger, strict, false, name);
  }

  Options applyTo(Options conversion) {
    if (fieldsFile != null) {
      conversion.fields(
          UploadReceiver.resolve(Objects.requireNonNull(conversion.confinedTo()), fieldsFile)
              .toString());
    } else if (Boolean.TRUE.equals(autoFields)) {
      conversion.fields(Options.AUTO_FIELDS);
    }
    return (to == null ? conversion : conversion.to(to))
        .format(format)
        .purpose(purpose)
        .partialDatesAsFirstDay(firstDay)
        .dateOrder(dateOrder)
        .encoding(encoding)
        .ledger(ledger)
        .strict(strict);
  }
}
