package org.dm1bridge.cdisc.internal.protocol;

import java.util.Collections;
import java.util.Iterator;
import java.util.function.Consumer;
import org.dm1bridge.core.spi.Source;
import org.dm1bridge.core.spi.hub.HubRecord;

/** A source with a protocol and no subjects. */
record ProtocolSource(HubRecord protocol) implements Source {
  @Override
  public boolean recordsConsent() {
    return false;
  }

  @Override
  public long count() {
    return 0;
  }

  @Override
  public void pseudonyms(Consumer<String> each) {}

  @Override
  public Iterator<Subject> subjects() {
    return Collections.emptyIterator();
  }

  @Override
  public void addStudyData(HubRecord study) {
    protocol.resources().forEach(study::add);
    protocol.findings().forEach(study::report);
    study.ledger().addAll(protocol.ledger());
  }
}
