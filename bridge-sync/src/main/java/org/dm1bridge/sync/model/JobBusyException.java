package org.dm1bridge.sync.model;

import org.dm1bridge.core.BridgeException;

/** The job is being run by another thread or process. */
public final class JobBusyException extends BridgeException {
  private static final long serialVersionUID = 1L;

  public JobBusyException(String job) {
    super("job-running", "The job " + job + " is already running.");
  }
}
