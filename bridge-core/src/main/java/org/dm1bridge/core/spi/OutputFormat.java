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
   * @param study what belongs to no subject
   */
  Sink<?> open(String format, HubRecord study, OutputFolder out, Run run) throws IOException;
}
