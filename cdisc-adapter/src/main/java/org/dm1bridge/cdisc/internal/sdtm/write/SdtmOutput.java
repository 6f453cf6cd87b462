package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.List;
import org.dm1bridge.cdisc.internal.submission.PackageWriter;
import org.dm1bridge.core.internal.hub.HubRecord;
import org.dm1bridge.core.internal.io.OutputFolder;
import org.dm1bridge.core.internal.pipeline.OutputFormat;
import org.dm1bridge.core.internal.pipeline.Run;
import org.dm1bridge.core.internal.pipeline.Sink;

/** {@code --to sdtm}. */
public final class SdtmOutput implements OutputFormat {
  @Override
  public String target() {
    return "sdtm";
  }

  @Override
  public List<String> formats() {
    return PackageWriter.FORMATS;
  }

  @Override
  public Sink<?> open(String format, HubRecord study, OutputFolder out, Run run) {
    return new SdtmSink(
        study,
        run,
        (dataset, variable) -> true,
        (datasets, crosswalk) -> PackageWriter.write(datasets, crosswalk, format, out, run));
  }
}
