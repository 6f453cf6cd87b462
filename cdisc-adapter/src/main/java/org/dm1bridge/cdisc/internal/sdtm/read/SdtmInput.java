package org.dm1bridge.cdisc.internal.sdtm.read;

import java.io.IOException;
import java.util.List;
import org.dm1bridge.cdisc.internal.submission.PackageReader;
import org.dm1bridge.core.spi.InputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.io.InputFile;

/** SDTM datasets as input, and CDASH that has been brought to their shape. */
public final class SdtmInput implements InputFormat.Validating {
  @Override
  public String description() {
    return "CDISC datasets (SAS XPT, Dataset-JSON, CSV)";
  }

  @Override
  public int rank() {
    return 50;
  }

  @Override
  public List<InputFile> claim(List<InputFile> files, Run run) throws IOException {
    return PackageReader.claim(files);
  }

  @Override
  public Source open(List<InputFile> files, Run run) throws IOException {
    return new SdtmSource(PackageReader.read(files, run), run);
  }

  @Override
  public void validate(List<InputFile> files, Run run) throws IOException {
    PackageReader.validate(files, run);
  }
}
