package org.dm1bridge.core.spi;

import java.io.IOException;
import java.util.List;
import java.util.ServiceLoader;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.io.OutputFolder;

/** A target of {@code --to}. Found with {@link ServiceLoader}. */
public interface OutputFormat {
  /** The name after {@code --to}. */
  String target();

  /** The names after {@code --format}, the default first. */
  List<String> formats();

  /**
   * Starts an output.
   *
   * @param format one of {@link #formats()}
   * @param study the resources that belong to no subject, such as questionnaires; not the settings
   */
  Sink<?> open(String format, HubRecord study, OutputFolder out, Run run) throws IOException;
}
