package org.dm1bridge.app.service.convert;

import java.io.IOException;
import java.security.Principal;
import org.dm1bridge.app.service.project.Project;
import org.jspecify.annotations.Nullable;

/** Takes a script's export into a project. */
public interface ProjectIntake {
  /**
   * Makes the upload the project's, and refuses it wherever a person would be asked.
   *
   * @param version the version that the script named, which the upload must then not change
   * @return the version to convert it with
   */
  int admit(Principal user, Project project, @Nullable Integer version, Task upload)
      throws IOException;
}
