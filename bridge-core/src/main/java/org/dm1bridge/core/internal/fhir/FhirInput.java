package org.dm1bridge.core.internal.fhir;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.dm1bridge.core.internal.fhir.client.FhirClient;
import org.dm1bridge.core.internal.fhir.client.ServerReader;
import org.dm1bridge.core.internal.fhir.read.ResourceCollector;
import org.dm1bridge.core.internal.fhir.scan.FhirFiles;
import org.dm1bridge.core.internal.profile.validation.FhirValidation;
import org.dm1bridge.core.spi.InputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.io.InputFile;

/** FHIR R4 as input: resources and bundles in JSON or XML, NDJSON, and servers. */
public final class FhirInput implements InputFormat.Validating {
  @Override
  public String description() {
    return "FHIR R4 as JSON, NDJSON or XML, or a FHIR server's URL";
  }

  @Override
  public int rank() {
    return 10;
  }

  @Override
  public List<InputFile> claim(List<InputFile> files, Run run) throws IOException {
    List<InputFile> claimed = new ArrayList<>();
    for (InputFile file : files) {
      String kind = FhirFiles.kindOf(file);
      if (kind != null) {
        file.recognisedAs(kind);
        claimed.add(file);
      }
    }
    return claimed;
  }

  @Override
  public Source open(List<InputFile> files, Run run) throws IOException {
    try (ResourceCollector collector = new ResourceCollector(run)) {
      for (InputFile file : files) {
        collector.read(file);
      }
      return collector.finish(false);
    }
  }

  @Override
  public void validate(List<InputFile> files, Run run) throws IOException {
    FhirValidation.check(files, run);
  }

  @Override
  public Source open(URI url, Run run) throws IOException {
    try (FhirClient server =
        FhirClient.connect(url, run.options().environment().get(FhirClient.TOKEN_VARIABLE))) {
      return ServerReader.open(server, run);
    }
  }
}
