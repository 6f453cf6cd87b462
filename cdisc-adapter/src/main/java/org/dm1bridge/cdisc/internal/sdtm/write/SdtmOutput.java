package org.dm1bridge.cdisc.internal.sdtm.write;

import java.util.List;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.submission.PackageWriter;
import org.dm1bridge.cdisc.internal.trialdesign.ExpectedParameters;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.OutputFolder;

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
        true,
        (datasets, crosswalk) -> {
          Dataset summary = datasets.find("TS");
          if (summary != null) {
            ExpectedParameters.check(summary, run);
          }
          PackageWriter.write(datasets, crosswalk, format, out, run);
        });
  }
}
