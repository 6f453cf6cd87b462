package org.dm1bridge.cdisc.internal.sdtm.write;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.dm1bridge.cdisc.internal.crosswalk.Crosswalk;
import org.dm1bridge.cdisc.internal.dataset.Dataset;
import org.dm1bridge.cdisc.internal.dataset.StudyDatasets;
import org.dm1bridge.cdisc.internal.define.DefineStylesheet;
import org.dm1bridge.cdisc.internal.guide.ReviewersGuide;
import org.dm1bridge.cdisc.internal.submission.PackageWriter;
import org.dm1bridge.cdisc.internal.trialdesign.ExpectedParameters;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.OutputFolder;
import org.jspecify.annotations.Nullable;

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
    DefineStylesheet.startCompiling();
    return new SdtmSink(
        study, run, (dataset, variable) -> true, true, new SdtmPackage(format, out, run));
  }

  private static final class SdtmPackage implements SdtmSink.Target {
    private final String format;
    private final OutputFolder out;
    private final Run run;
    private @Nullable ReviewersGuide guide;

    SdtmPackage(String format, OutputFolder out, Run run) {
      this.format = format;
      this.out = out;
      this.run = run;
    }

    @Override
    public void write(StudyDatasets datasets, Supplier<Crosswalk> crosswalk) throws IOException {
      Dataset summary = datasets.find("TS");
      if (summary != null) {
        ExpectedParameters.check(summary, run);
      }
      guide = PackageWriter.write(datasets, crosswalk.get(), format, out, run);
    }

    @Override
    public void summarise() throws IOException {
      if (guide != null) {
        guide.write(out);
      }
    }
  }
}
