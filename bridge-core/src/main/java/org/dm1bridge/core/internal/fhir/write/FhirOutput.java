package org.dm1bridge.core.internal.fhir.write;

import java.io.IOException;
import java.util.List;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.OutputFolder;

/** The target {@code fhir}: the hub as it is, in NDJSON files or transaction bundles. */
public final class FhirOutput implements OutputFormat {
  @Override
  public String target() {
    return "fhir";
  }

  @Override
  public List<String> formats() {
    return List.of("ndjson", "bundle", "xml");
  }

  @Override
  public Sink<?> open(String format, HubRecord study, OutputFolder out, Run run)
      throws IOException {
    return format.equals("ndjson")
        ? new NdjsonSink(study, out, run.tally())
        : new BundleSink(format.equals("xml"), study, out, run.tally());
  }
}
