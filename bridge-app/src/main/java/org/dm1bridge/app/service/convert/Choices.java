package org.dm1bridge.app.service.convert;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dm1bridge.app.service.common.Fields;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.Purpose;
import org.dm1bridge.core.internal.pipeline.Options;
import org.dm1bridge.core.internal.pipeline.OutputFormat;
import org.dm1bridge.core.internal.pipeline.Pipeline;
import org.dm1bridge.core.internal.text.Names;
import org.jspecify.annotations.Nullable;

/**
 * The command line's options, as a request gives them. None names a file or a server.
 *
 * @param to the target, or null to validate
 */
public record Choices(
    @Nullable String to,
    @Nullable String format,
    Purpose purpose,
    boolean firstDay,
    @Nullable String dateOrder,
    @Nullable String encoding,
    boolean ledger,
    boolean strict) {
  static final List<String> FOR_READING = List.of("date-order", "encoding");
  private static final List<String> FOR_WRITING =
      List.of("to", "format", "purpose", "partial-dates", "ledger", "strict");

  static Choices read(Map<String, String[]> request, boolean converting) {
    Fields fields =
        new Fields(
            request,
            converting
                ? Stream.concat(FOR_WRITING.stream(), FOR_READING.stream()).toList()
                : FOR_READING);
    String to = fields.text("to");
    if (converting && to == null) {
      throw new BridgeException(
          "The field \"to\" is missing. Give it a target, such as sdtm or fhir.");
    }
    OutputFormat target =
        to == null ? null : Names.choose("target", to, Pipeline.targets(), OutputFormat::target);
    return new Choices(
        target == null ? null : target.target(),
        target == null ? null : fields.oneOf("format", target.formats()),
        fields.purpose(),
        fields.oneOf("partial-dates", List.of("omit", "first-day")).equals("first-day"),
        fields.text("date-order") == null
            ? null
            : fields.oneOf("date-order", List.of("dmy", "mdy")),
        fields.text("encoding"),
        fields.isTrue("ledger"),
        fields.isTrue("strict"));
  }

  Options applyTo(Options conversion) {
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
