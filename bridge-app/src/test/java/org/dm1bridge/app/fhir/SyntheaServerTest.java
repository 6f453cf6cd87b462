package org.dm1bridge.app.fhir;

import java.nio.file.Path;
import org.dm1bridge.testing.Needs;

/** The Synthea patients on a FHIR server. */
class SyntheaServerTest extends FhirServerContract {
  @Override
  Path patients(Path empty) {
    return Needs.shared("data/synthea/patients");
  }

  @Override
  int furtherPages() {
    return 39;
  }
}
